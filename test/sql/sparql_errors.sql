SELECT rdf_create_store();
SELECT * FROM sparql('SELEC ?x {}');
SELECT * FROM sparql('SELECT ?x { ?x ?p }');
SELECT * FROM sparql('SELECT ?x { ?x 5 ?o }');
SELECT * FROM sparql('SELECT ?x { ?x ?p ?o ?y }');
SELECT * FROM sparql('SELECT ?x { FILTER (?x ?y) }');
SELECT * FROM sparql('SELECT ?x { FILTER (?x > ) }');
SELECT * FROM sparql('SELECT ?x {} LIMT 1');
SELECT * FROM sparql('SELECT ?x { ?x ?p "é\q" }');
SELECT * FROM sparql('SELECT ?x { ?x ?p "open }');
SELECT * FROM sparql('SELECT ?x { ?x foaf:name ?n }');
SELECT * FROM sparql('SELECT (length("a") AS ?x) {}');
SELECT * FROM sparql('SELECT (substr("a") AS ?x) {}');
SELECT * FROM sparql('SELECT ?x (COUNT(*) AS ?n) { ?x ?p ?o }');
SELECT * FROM sparql('SELECT * { ?x ?p ?o FILTER (COUNT(?o) > 1) }');
SELECT * FROM sparql('SELECT * { ?x ?p ?o BIND (1 AS ?o) }');
SELECT * FROM sparql('SELECT * { SERVICE <http://example.org/sparql> { ?s ?p ?o } }');
SELECT * FROM sparql('INSERT DATA { <a:s> <a:p> 1 }');
SELECT * FROM sparql('SELECT (<a:f>(1) AS ?x) { VALUES ?y { 1 2 } }');

-- limits
\set VERBOSITY sqlstate
SELECT sparql_sql('ASK ' || repeat('{', 100000));
SELECT sparql_sql('ASK { FILTER (' || repeat('1 + ', 100000) || '1) }');
SELECT sparql_sql('ASK { ' || repeat('?s ?p ?o . ', 200) || '}');
SELECT sparql_sql('ASK { ?s ' || repeat('(', 60) || '<a:p>' || repeat(')+', 60) || ' ?o }');
SELECT sparql_sql('ASK { FILTER ' || repeat('(', 60) || '?x' || repeat(' IN (1, 2))', 60) || ' }');
SELECT sparql_sql('ASK {}' || repeat(' ', 1100000));
SELECT sparql_sql('ASK { VALUES (' || string_agg('?v' || n, ' ') || ') {} }') FROM generate_series(1, 801) AS n;
SELECT sparql_sql('ASK {' || repeat('a.', 500000));
SELECT sparql_sql('PREFIX : <e:' || repeat('x', 100000) || '> ASK { VALUES ?x { ' || repeat(': ', 100000) || '} }');
SELECT sparql_sql('ASK { ' || repeat('{} UNION ', 100000) || '{} }');
SELECT sparql_serialize('ASK ' || repeat('{ OPTIONAL ', 120) || '{}' || repeat('}', 120));
-- long lists are no deeper than short ones
SELECT sparql_serialize('ASK { VALUES ?x { ' || string_agg(n::text, ' ') || ' } FILTER (?x IN (' || string_agg((n + 999)::text, ',') || ')) }') FROM generate_series(1, 1000) AS n;
-- a match that backtracks can be cancelled
SET statement_timeout = '200ms';
SELECT * FROM sparql('ASK { FILTER REGEX("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!", "^(a+)+\\1$") }');
RESET statement_timeout;
SELECT sparql_call('no such', '1');
SELECT sparql_call('substr', '1');
SELECT rdf_drop_store();
