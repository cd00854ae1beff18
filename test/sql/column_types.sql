\pset format unaligned
\pset tuples_only on
\pset null NULL
SET rqlstore.store = typed;
SELECT added FROM rdf_load_text('@prefix : <e:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    :a :size 9007199254740993 ; :weight 0.5e0 ; :p 1 ; :link :b ; :digits "12", "300" .
    :b :size 1e0, 0.1, "NaN"^^xsd:double, "-INF"^^xsd:float .');

-- Numbers of several types are shown exactly. Doubles alone stay doubles.
SELECT * FROM sparql('SELECT ?v { ?s :size ?v }') ORDER BY 1;
SELECT * FROM rql('select V from {S}size{V}') ORDER BY 1;
SELECT * FROM sparql('SELECT (?v + 0 AS ?plus) (IF(true, ?v, 1e0) AS ?either) { :a :size ?v }');
SELECT * FROM rql('select V + 0, sum(V) from {S}size{V} where V > 5 group by V');
SELECT * FROM sparql('SELECT (SUM(?w) AS ?sum) (AVG(?w * 2) AS ?mean) { ?s :weight ?w }') \gdesc
SELECT * FROM rql('select sum(W + 1) from {S}weight{W}') \gdesc

-- A computed value that may not fit its datatype is text, and never null.
SELECT * FROM sparql('SELECT (STRDT(?v, xsd:integer) AS ?n) (STRDT(?v, xsd:date) AS ?d) (STRDT(?v, xsd:boolean) AS ?b) { VALUES ?v { "abc" "1" } }');
SELECT * FROM sparql('SELECT (STRDT(?v, xsd:byte) AS ?n) { :a :digits ?v }') ORDER BY 1;
SELECT * FROM sparql('SELECT (STRDT(?v, xsd:integer) AS ?n) { :a :digits ?v }') \gdesc
SELECT * FROM sparql('SELECT ?v {}', '{"v": {"value": "abc", "datatype": "http://www.w3.org/2001/XMLSchema#integer"}}');

-- A statement that outlasts a change of its columns' types gets the new ones, or fails as PostgreSQL's own do.
CREATE FUNCTION pg_temp.f() RETURNS SETOF text LANGUAGE plpgsql AS $$ DECLARE r record;
    BEGIN FOR r IN SELECT * FROM sparql('SELECT ?o { ?s :p ?o }') ORDER BY 1 LOOP RETURN NEXT r.o; END LOOP; END $$;
PREPARE values AS SELECT * FROM rql('select O from {S}p{O}');
PREPARE links AS SELECT DISTINCT * FROM rdql('SELECT ?o WHERE (?s <e:link> ?o)');
PREPARE weights AS SELECT * FROM sparql('SELECT ?o { ?s :weight ?o }');
SELECT pg_temp.f();
EXECUTE values;
SELECT * FROM sparql_update('INSERT DATA { :b :p "word", "007" ; :link "lit" }');
SELECT pg_temp.f();
EXECUTE values;
EXECUTE links;
EXECUTE weights;

-- rdf_literal(text) takes any text as it is, however the call is written. A cast reads the text form.
SELECT rdf_literal('01234'), rdf_literal('true'), rdf_literal('"quoted"'), public."rdf_literal" /* so */ ((E'Pica\'sso' ));
SELECT RDF_LITERAL($$1$$), rdf_literal('1'::varchar), rdf_literal('1'::char(3)), rdf_literal('1'::name), rdf_literal(NULL);
SELECT '1'::rdf_literal, CAST('true' AS rdf_literal), rdf_literal '"a"@en', rdf_literal('"a"@en'::rdf_literal::text);
CREATE TEMP TABLE defaults (a rdf_literal DEFAULT rdf_literal('1'), b rdf_literal);
ALTER TABLE defaults ALTER b SET DEFAULT rdf_literal('2');
INSERT INTO defaults DEFAULT VALUES RETURNING *;
PREPARE made AS SELECT rdf_literal($1);
EXECUTE made('01234');

-- XPath's casts to a string
SELECT * FROM sparql('SELECT (xsd:string(?t) AS ?s) { VALUES ?t {
    "2000-12-31T24:00:00+00:00"^^xsd:dateTime "2000-01-01T10:00:00.500-05:00"^^xsd:dateTime "24:00:00.0"^^xsd:time
    "-0044-03-15-00:00"^^xsd:date "2000+00:00"^^xsd:gYear "P13M"^^xsd:duration "-PT36H0.50S"^^xsd:dayTimeDuration
    "P0Y"^^xsd:yearMonthDuration "P0D"^^xsd:duration } }');
SELECT * FROM sparql('SELECT (xsd:date("2000-02-28T24:00:00"^^xsd:dateTime) AS ?d) {}');
SELECT rdf_drop_store();
-- a property without triples does not widen a type
SELECT added FROM rdf_load_text('<e:a> <e:n> 9, 10, 100 ; <e:to> <e:b> .', 'absent');
SELECT max(n) FROM sparql('SELECT ?n { ?s <e:n>|<e:none> ?n }', store => 'absent');
SELECT max(n) FROM sparql('SELECT ?n { { ?s <e:none> ?n } UNION { ?s <e:n> ?n } }', store => 'absent');
SELECT max(n) FROM sparql('SELECT (COALESCE(?b, ?a) AS ?n) { ?s <e:n> ?a OPTIONAL { ?s <e:none> ?b } }', store => 'absent');
SELECT o, pg_typeof(o) FROM sparql('SELECT ?o { { ?s <e:none> ?o } UNION { ?s <e:none>|<e:to> ?o } }', store => 'absent');
SELECT rdf_drop_store('absent');
