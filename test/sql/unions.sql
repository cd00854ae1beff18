-- Shards and unions of local stores: what each keeps, and what is refused.
SELECT rdf_create_store('one', shard => 1, shards => 2), rdf_create_store('two', shard => 2, shards => 2);
SELECT rdf_create_store('three', shard => 3, shards => 2);
SELECT rdf_create_store('three', shard => 1, shards => 0);
SELECT store, triples, added FROM unnest('{one, two}'::text[]) AS store, rdf_load_text('@prefix : <ex:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    :Painter rdfs:subClassOf :Artist . :goya a :Painter ; :name "Goya" . :dali a :Painter ; :admires :goya . :miro a :Painter . :klee a :Painter .', store);
SELECT store, subject, rdf_shard_of(subject, 2), count(*) FROM unnest('{one, two}'::text[]) AS store, rdf_triples(store => store) GROUP BY 1, 2 ORDER BY 1, 2;

SELECT rdf_create_union('rdf', '{}');
SELECT rdf_create_union('rdf', '{one}');
SELECT rdf_create_union('rdf', '{one, one}');
SELECT rdf_create_union('rdf', '{one, nowhere.two}');
-- An unrelated store, whose schema says more about the shards' data.
SELECT added FROM rdf_load_text('<ex:Artist> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <ex:Person> . <ex:goya> a <ex:Person> ; <ex:born> 1746 .', 'other');
SELECT rdf_create_union('rdf', '{one, two, other}');
SELECT * FROM rdf_union_members();
SELECT store, triples FROM rdf_stores ORDER BY 1;
SELECT * FROM rql('Person') ORDER BY 1;
SELECT * FROM sparql('SELECT * { ?a :admires [ :name ?name ; :born ?born ] }');
SELECT * FROM rql('Persen');
SELECT rql_update('create view Admired as select Y from {X}admires{Y}');
SELECT * FROM rql('Admired');
SELECT rql_sql('select X from Painter{X}.name{N} where N like "G*"');

SELECT rdf_add('ex:a', 'ex:b', 'ex:c');
SELECT rdf_clear();
SELECT rdf_load_text('');
SELECT sparql_update('CLEAR ALL');
SELECT rql_update('delete Painter(X) from Painter{X}');
SELECT rdf_set_inference('rdfs');
SELECT rdf_set_inference('rdfs', 'one');
SELECT rdf_validate(store => 'one');
SELECT rdf_create_view('painters', 'Painter');
SELECT rdf_index_text();
SELECT rdf_set_inference('rdfs', 'other');
SELECT * FROM rql('Person');
SELECT store, u.* FROM unnest('{one, two}'::text[]) AS store, sparql_update('INSERT { ?b :admiredBy ?a } WHERE { ?a :admires ?b }', store => store) AS u;

-- Anyone can put a request to a member, or call what reads the answers.
SELECT * FROM rdf_member_answers;
SELECT rows FROM rdf_member_answers WHERE store = 'one' AND request = '(select ?x (where (triple ?x)))';
SELECT rows FROM rdf_member_answers WHERE store = 'one' AND request = '(select (compare "''" ?x ?x) (where (described ?x)))';
SELECT rows FROM rdf_member_answers WHERE store = 'one' AND request = '(select ' || repeat('(not ', 100000);
SELECT * FROM rdf_unpack('\x0101ff', 1) AS t(a text);
SELECT * FROM rdf_unpack('\x01010104', 1) AS t(a rdf_term);
SELECT * FROM rdf_unpack('\x01010161', 1) AS t(a integer);

SELECT rdf_drop_store(store) FROM rdf_stores;
