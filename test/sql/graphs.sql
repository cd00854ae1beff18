\pset format unaligned
\pset tuples_only on
SELECT added FROM rdf_load_text($$
@prefix ex: <ex:> .
ex:one { ex:goya a ex:Painter ; ex:name "Goya"@es ; ex:born 1746 . }
ex:two { ex:goya a ex:Painter ; ex:name "Goya"@ES ; ex:born 01746 . }
ex:goya ex:died 1828 .
$$, format => 'trig');
SELECT * FROM rdf_union('ex:one', 'ex:two') ORDER BY 2, 3;
SELECT * FROM rdf_intersection('ex:one', 'ex:two') ORDER BY 2, 3;
SELECT * FROM rdf_difference('ex:one', 'ex:two');
-- null is all graphs, and '' the unnamed one
SELECT * FROM rdf_difference(NULL, 'ex:one') ORDER BY 2, 3;
SELECT count(*) FROM rdf_union('', 'ex:absent');
SELECT added FROM rdf_load_query($$SELECT * FROM rdf_intersection('ex:one', 'ex:two')$$, graph => 'ex:both');
SELECT count(*) FROM rdf_triples(graph => 'ex:both');
SELECT * FROM rdf_union('ex:one', '<ex:two');
SELECT * FROM rdf_union('ex:one', 'ex:two', 'nowhere');

-- a description follows blank nodes, round a cycle too, and stops at URIs
SELECT sum(rdf_add(s, p, o, 'ex:homes')) FROM (VALUES
    ('ex:goya', 'ex:home', '_:house'), ('_:house', 'ex:street', '_:street'), ('_:street', 'ex:has', '_:house'),
    ('_:street', 'ex:city', 'ex:madrid'), ('ex:madrid', 'ex:name', '"Madrid"'), ('_:other', 'ex:near', '_:house')) t(s, p, o);
SELECT * FROM rdf_describe('ex:goya', 'ex:homes') ORDER BY 1, 2;
SELECT count(*) FROM rdf_describe('ex:goya');
SELECT count(*) FROM rdf_describe('ex:nobody');
SELECT count(*) FROM rdf_describe(NULL);
SELECT * FROM rdf_describe('"Goya"');

-- reifying does not assert
SELECT rdf_reify('ex:goya', 'ex:paints', 'ex:colossus') AS claim \gset
SELECT rdf_is_blank(:'claim'), (SELECT count(*) FROM rdf_triples(NULL, 'ex:paints'));
SELECT predicate, object FROM rdf_describe(:'claim') ORDER BY 1;
SELECT rdf_reify('ex:goya', 'ex:paints', 'ex:colossus') <> :'claim';
SELECT rdf_reify('ex:goya', 'ex:born', '1746', 'ex:claims', reification => 'ex:birth');
SELECT rdf_reify('ex:goya', 'ex:born', '1746', 'ex:claims', reification => 'ex:birth');
SELECT count(*), bool_or(reification = :'claim') FROM rdf_reifications('ex:goya', 'ex:paints', 'ex:colossus');
SELECT * FROM rdf_reifications(object => '1746');
SELECT count(*) FROM rdf_reifications();
SELECT count(*) FROM rdf_reifications(graph => 'ex:claims');
SELECT count(*) FROM rdf_reifications('ex:goya', 'ex:born', 'ex:colossus');
SELECT * FROM rql('count(Statement)');
SELECT rdf_reify('ex:goya', 'ex:born', '1747', reification => 'ex:birth');
SELECT rdf_reify('ex:goya', 'ex:born', '1747', reification => '"birth"');
SELECT rdf_reify('ex:goya', NULL, '1747');

-- a new version of a document replaces the old one, whose tables carry on
\set head '@prefix ex: <ex:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . '
SELECT added FROM rdf_load_text(:'head' || 'ex:Etcher rdfs:subClassOf ex:Painter . ex:durer a ex:Etcher ; ex:tool [ ex:name "needle" ] . ex:goya ex:died 1828 .', graph => 'ex:doc');
SELECT 'rdf."Etcher"'::regclass::oid AS etcher \gset
BEGIN;
SELECT rdf_clear('ex:doc');
SELECT added FROM rdf_load_text(:'head' || 'ex:Etcher rdfs:subClassOf ex:Artist . ex:callot a ex:Etcher .', graph => 'ex:doc');
COMMIT;
SELECT * FROM rql('Artist');
SELECT * FROM rql('Painter');
SELECT count(*) FROM rdf_triples(object => '"needle"');
SELECT count(*) FROM rdf_triples(NULL, 'ex:died');
SELECT 'rdf."Etcher"'::regclass::oid = :etcher, to_regclass('rdf.tool') IS NULL;
-- and a bad version leaves the old one
BEGIN;
SELECT rdf_clear('ex:doc');
SELECT added FROM rdf_load_text(:'head' || 'ex:callot a', graph => 'ex:doc');
COMMIT;
SELECT uri FROM rdf."Artist";
SELECT * FROM rdf_check();
SELECT rdf_drop_store();
