\pset format unaligned
\pset tuples_only on
\pset null NULL
SET rqlstore.store = dialects;
SELECT added FROM rdf_load_text('@prefix : <http://e/> . @prefix f: <http://f/terms#> .
    :a a :Museum ; :p "x"@en, "x"@en-GB, "x"@fr, "x", "x"^^:t, "true", "a-1", "a!b" ; f:open true . _:b :q 1 . :é :p 2 .');
CREATE FUNCTION pg_temp.objects(test text, params jsonb DEFAULT NULL) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(format('%s', o), ' ' ORDER BY format('%s', o))
    FROM rdql_rows('SELECT ?o WHERE (?s <http://e/p> ?o) AND ' || test, params) t(o rdf_term) $$;

-- RDQL, as Jena has it
SELECT pg_temp.objects($$?o langeq 'en'$$), pg_temp.objects($$?o langeq 'EN-gb'$$), pg_temp.objects($$?o langeq "y"@fr$$);
SELECT pg_temp.objects('?o langeq ?l', '{"l": "fr"}');
SELECT pg_temp.objects($$?o eq "x"@zz$$), pg_temp.objects($$?o eq "x"^^<http://e/t>$$), pg_temp.objects($$"x"@EN eq ?o$$);
SELECT pg_temp.objects($$?o eq "x" && ?o ne "x"@en$$), pg_temp.objects($$?o eq 2$$);
SELECT pg_temp.objects($$?o eq 'a\-1'$$), pg_temp.objects('?o =~ !a-1!'), pg_temp.objects('?o =~ !A\!B!i'), pg_temp.objects('?o =~ m#^t#');
SELECT count(*) FROM rdql('SELECT ?x WHERE (?x <http://e/q> ?v) (?y <http://e/q> ?w) AND ?x eq ?y && ?x ne "b"');
SELECT * FROM rdql('SELECT ?p WHERE (?s ?p true)') ORDER BY 1;
SELECT * FROM rdql('SELECT ?o WHERE (\u0065:\u00E9 ?p ?o) (<http://e/\u00e9> ?p ?o) USING e FOR <http://e/>');
SELECT * FROM rdql('SELECT ?o WHERE (<http://e/\u0020> ?p ?o)');

-- A keyword needs no space after it.
SELECT * FROM sparql('ASK { FILTERsameTerm(1, 1) }');
SELECT * FROM sparql('SELECT (COUNT(DISTINCTstr(?o)) AS ?n) { :a :p ?o } GROUPBYlang(?o) HAVINGbound(?o) ORDERBYstr(?n)');

-- RQL's namespaces, and a prefix as a value
SELECT * FROM rql('namespaces') ORDER BY 1;
SELECT * FROM rql('count(select X from namespaces{X} where X = e) > 0 using namespace e = &http://e/');
SELECT * FROM rql('select @P from DProperty{@P}, namespaces{N} where namespace(@P) = N and N = f');
SELECT * FROM rql('select N from Namespaces{N} where N like "*terms*"');

-- replace keeps a language that it did not ask about
SELECT rdf_clear(), rdf_add('e:a', 'e:label', '"tools"@en'), rdf_add('e:a', 'e:label', '"tools"@de');
SELECT rql_update('replace label(&e:a, "tools" <- "saws")'), rql_update('replace label(X, L <- sql:upper(L)) from {X}label{L}');
SELECT object FROM rdf_triples() ORDER BY 1;
SELECT rql_update('replace label(&e:a, "SAWS"@de <- "plain")'), rql_update('replace label(&e:a, "SAWS" <- "scies"@fr)');
SELECT object FROM rdf_triples() ORDER BY 1;
SELECT rdf_drop_store();
