-- What queries use beyond SPARQL 1.1. The answers on dates and functions are the examples of XPath's Functions 3.1.
SET rqlstore.store = sparql_beyond;
\i test/museum.psql
SELECT rdf_set_prefix('fn', 'http://www.w3.org/2005/xpath-functions#'),
       rdf_set_prefix('math', 'http://www.w3.org/2005/xpath-functions/math#'),
       rdf_set_prefix('list', 'http://jena.apache.org/ARQ/list#');

SELECT expression, replace(value::text, 'http://www.w3.org/2001/XMLSchema#', '') AS value
FROM unnest(ARRAY[
    '"2000-10-30T06:12:00-05:00"^^xsd:dateTime - "1999-11-28T09:00:00Z"^^xsd:dateTime',
    '"2000-10-30"^^xsd:date - "1999-11-28"^^xsd:date', '"2000-10-15-05:00"^^xsd:date - "2000-10-10+02:00"^^xsd:date',
    '"17:00:00-06:00"^^xsd:time - "08:00:00+09:00"^^xsd:time', '"24:00:00"^^xsd:time - "23:59:59"^^xsd:time',
    '"2000-10-30T11:12:00"^^xsd:dateTime + "P1Y2M"^^xsd:yearMonthDuration',
    '"2000-10-30T11:12:00"^^xsd:dateTime - "P3DT1H15M"^^xsd:dayTimeDuration',
    '"2004-10-30Z"^^xsd:date + "P2DT2H30M0S"^^xsd:dayTimeDuration', '"2000-02-29Z"^^xsd:date - "P1Y"^^xsd:yearMonthDuration',
    '"P1M1DT0.5S"^^xsd:duration + "-0001-12-31T00:00:00"^^xsd:dateTime',
    '"23:12:00+03:00"^^xsd:time + "P1DT3H15M"^^xsd:dayTimeDuration',
    '"P2Y11M"^^xsd:yearMonthDuration + "P3Y3M"^^xsd:yearMonthDuration', '"P2Y11M"^^xsd:yearMonthDuration * 2.3',
    '"P1DT2H30M10.5S"^^xsd:dayTimeDuration / 1.5', '"P3Y4M"^^xsd:yearMonthDuration / "-P1Y4M"^^xsd:yearMonthDuration',
    '"P1M"^^xsd:duration - "P1D"^^xsd:duration', '"P1D"^^xsd:duration / 0', '"2000-01-01"^^xsd:date + 1',
    '"P1Y"^^xsd:duration = "P12M"^^xsd:yearMonthDuration', '"P1Y"^^xsd:duration = "P365D"^^xsd:duration',
    '"PT25H"^^xsd:dayTimeDuration > "P1D"^^xsd:dayTimeDuration', '"P1M"^^xsd:duration < "P30D"^^xsd:duration',
    'xsd:dayTimeDuration("P1Y2DT3H"^^xsd:duration)',
    'ADJUST("2002-03-07T10:00:00"^^xsd:dateTime, "-PT10H"^^xsd:dayTimeDuration)',
    'ADJUST("2002-03-07T10:00:00-07:00"^^xsd:dateTime, "PT10H"^^xsd:dayTimeDuration)',
    'ADJUST("2002-03-07-07:00"^^xsd:date, "-PT10H"^^xsd:dayTimeDuration)', 'ADJUST("10:00:00-07:00"^^xsd:time, "")',
    'ADJUST("10:00:00"^^xsd:time, "PT15H"^^xsd:dayTimeDuration)',
    'fn:dateTime("1999-12-31"^^xsd:date, "24:00:00"^^xsd:time)', 'fn:days-from-duration("P3DT55H"^^xsd:duration)',
    'fn:seconds-from-duration("-PT256S"^^xsd:duration)', 'fn:year-from-date("1999-05-31"^^xsd:date)',
    'fn:concat("a", 1, 2.0, true, "b")', 'fn:substring("metadata", 4, 3)', 'fn:matches("abracadabra", "^A.*a$", "i")',
    'fn:normalize-space(" a \t b ")', 'fn:translate("--aaa--", "abc-", "ABC")', 'fn:compare("abc", "abd")',
    'fn:string-length(fn:normalize-unicode("é", "NFD"))', 'fn:iri-to-uri("http://e/~bébé x")', 'fn:not("")',
    'fn:round(8452, -2)', 'fn:round(1.125, 2)', 'fn:round-half-to-even(2.5)', 'fn:round-half-to-even(-1.5)',
    'fn:round-half-to-even(3.567812e+3, 2)', 'fn:number("x")', 'fn:current-date() = xsd:date(NOW())',
    'math:pi()', 'math:sqrt(1e6)', 'math:pow(2, -3)', 'math:log(0)', 'math:atan2(0, -1)', 'math:exp10(2)', 'math:sin("a")',
    'math:sqrt(1, 2)']) expression,
    sparql_rows(format('SELECT (%s AS ?v) {}', expression)) AS t(value rdf_term);

-- The same on stored values, whose types the columns follow.
SELECT * FROM sparql($$SELECT ?name (?born + "P18Y"^^xsd:yearMonthDuration AS ?adult) (?born - ?first AS ?later)
    { ?a art:last_name ?name ; art:born ?born . ex:rodin art:born ?first FILTER (?born - ?first > "P1D"^^xsd:duration) }
    ORDER BY ?later$$);
SELECT added FROM rdf_load_text($$@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    <a:1> <a:takes> "PT90M"^^xsd:duration . <a:2> <a:takes> "PT1H30M"^^xsd:dayTimeDuration .
    <a:3> <a:takes> "P1M"^^xsd:duration, "-PT2S"^^xsd:duration, "-PT10S"^^xsd:duration, "PT9S"^^xsd:duration .
    <a:1> <a:size> 1, 1.0, "01"^^xsd:byte, 1e0, "1", "x"^^xsd:integer, true, "1"^^xsd:boolean .
    <a:1> <a:at> "2000-01-01T01:00:00+01:00"^^xsd:dateTime .
    <a:1> <a:items> ("x" <a:y> "x" (1)) . <a:g> { <a:2> <a:items> ("hidden") }$$);
SELECT * FROM sparql('SELECT ?d (?d * 2 AS ?twice) { ?s <a:takes> ?d } ORDER BY ?d ?s');
SELECT * FROM sparql('SELECT ?s ?t { ?s <a:takes> ?d . ?t <a:takes> ?e FILTER (?d = ?e && ?s != ?t) } ORDER BY ?s');
SELECT * FROM sparql('SELECT (?d / 2 AS ?half) { <a:2> ?p ?d }');
SELECT * FROM sparql('SELECT (?d * 2 AS ?twice) { VALUES ?d { 1 "P1D"^^xsd:duration } } ORDER BY ?d');
SELECT pg_typeof(twice) FROM sparql('SELECT (?n * 2 AS ?twice) { ?s <a:size> ?n } LIMIT 1');

-- Finding by value.
SELECT sought, array_agg(t.object::text ORDER BY t.object::text COLLATE "C") AS found
FROM unnest(ARRAY['1', 'true', '"1"', '"x"^^<http://www.w3.org/2001/XMLSchema#integer>',
                  '"2000-01-01T00:00:00Z"^^<http://www.w3.org/2001/XMLSchema#dateTime>',
                  '"PT5400S"^^<http://www.w3.org/2001/XMLSchema#duration>']::rdf_term[]) sought,
     rdf_triples_by_value('a:1', object => sought) t GROUP BY 1 ORDER BY 1;
SELECT count(*) FROM rdf_triples(predicate => 'a:size', object => '1');

-- LATERAL
SELECT * FROM sparql($$SELECT ?name ?year { ?artist art:last_name ?name
    LATERAL { SELECT ?artist ?year { ?artist art:creates/art:year ?year } ORDER BY DESC(?year) LIMIT 1 } } ORDER BY ?name$$);
SELECT * FROM sparql('SELECT ?name (MAX(?year) AS ?year) { ?a art:last_name ?name ; art:creates/art:year ?year }
    GROUP BY ?name ORDER BY ?name');
SELECT * FROM sparql('SELECT * { VALUES ?n { 1 2 } LATERAL { { BIND (?n + 1 AS ?m) } UNION { FILTER (?n = 1) } } } ORDER BY ?n ?m');
-- A variable that the subquery does not project is its own.
SELECT * FROM sparql('SELECT ?a ?n { ?a a art:Sculptor LATERAL { SELECT (COUNT(*) AS ?n) { ?a art:sculpts ?w } } } ORDER BY ?a');
SELECT count(DISTINCT u) AS u, count(DISTINCT b) AS b FROM sparql('SELECT * { VALUES ?n { 1 2 3 }
    LATERAL { BIND (UUID() AS ?u) } LATERAL { SELECT (BNODE() AS ?b) {} } }');
SELECT count(*) FROM sparql('SELECT * { ?s <a:at> ?o LATERAL { SERVICE SILENT <a:x> { ?x ?p ?y FILTER (?y = ?s) } } }');

-- CONSTRUCT with GRAPH
SELECT * FROM sparql('CONSTRUCT { ?s <a:p> 1 GRAPH ?s { ?s <a:q> 2 } GRAPH ?unbound { ?s <a:r> 3 } } { ?s <a:at> ?o }') ORDER BY predicate;
SELECT sparql_serialize('CONSTRUCT { ?s <a:p> 1 GRAPH ?s { ?s <a:q> 2 } } { ?s <a:at> ?o }');
SELECT sparql_serialize('CONSTRUCT { GRAPH ?s { ?s <a:q> 2 } } { ?s <a:at> ?o }', 'ntriples');

-- Lists
SELECT * FROM sparql('SELECT ?i ?m { ?s <a:items> ?l . ?l list:index (?i ?m) FILTER (!isBlank(?m)) } ORDER BY ?i');
SELECT * FROM sparql('SELECT ?m { ?l list:index (1 ?m) . <a:1> <a:items> ?l }');
SELECT * FROM sparql('SELECT (COUNT(*) AS ?n) { ?l list:member "x" }');
SELECT * FROM sparql('SELECT ?m { GRAPH ?g { ?l list:member ?m } }');
SELECT * FROM sparql('SELECT ?s { "x" ^list:member/^<a:items> ?s }');
SELECT * FROM sparql('SELECT * { ?l list:index ?m }');

-- RDQL's documents
SELECT rdql_serialize('SELECT ?a WHERE (?a art:creates ?w) (?w art:year 1937)', format) FROM unnest('{csv,turtle}'::text[]) format;
SELECT rdf_drop_store('sparql_beyond');
-- XPath's casts to partial dates
SELECT rdf_create_store('casts');
SELECT * FROM sparql('SELECT (xsd:gYear(?d) AS ?y) (xsd:gYearMonth(?d) AS ?ym) (xsd:gMonth(?d) AS ?m) (xsd:gMonthDay(?d) AS ?md) (xsd:gDay(?d) AS ?day) { VALUES ?d { "2000-01-31"^^xsd:date "-0044-03-15T12:00:00+01:00"^^xsd:dateTime "12:00:00"^^xsd:time } }', store => 'casts');
SELECT rdf_drop_store('casts');
