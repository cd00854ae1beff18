SELECT added FROM rdf_load_text($$@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  :title rdfs:subPropertyOf :label .
  :a :label "Silver coins of Athens"@en-GB, "Silberne Münzen"@de . :b :title "A silver coin"@en ; :note "coin" .
  :c :label "The Who"@en, "COINS", "Straße"@de . :d :label "古代の硬貨"@ja, "l'argent d’Athènes"@fr, 1937, :a .$$);
CREATE FUNCTION pg_temp.hits(words text) RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(l, ' | ' ORDER BY l COLLATE "C") FROM rql('select L from {X}label{L} where L matches ?w', jsonb_build_object('w', words)) $$;
CREATE TEMP VIEW searches AS SELECT w, pg_temp.hits(w) FROM unnest(ARRAY['coin', 'coins', 'münze', 'silver athens', 'the coins', 'the who', '"silver coins"', '"coins silver"',
  'coin -athens', 'who OR argent', '(who OR athens) AND NOT silver', 'silb*', 'STRASSE', '硬貨', 'athènes', '1937', '', '") - (', 'e']) w;
CREATE TABLE unindexed AS TABLE searches;
TABLE unindexed;
SELECT rdf_index_text('label');
SET enable_seqscan = off;
SET enable_indexscan = off;
TABLE searches EXCEPT TABLE unindexed;
SELECT tablename FROM pg_indexes WHERE schemaname = 'rdf' AND indexdef LIKE '%gin (value)%' ORDER BY 1;
-- Jena's forms
SELECT s FROM sparql('SELECT ?s { ?s text:query "coin" }') ORDER BY 1;
SELECT s, l, score > 0 AS scored FROM sparql('SELECT * { (?s ?score ?l) text:query (:label "coin" 1) }');
SELECT l FROM sparql('SELECT ?l { (?s ?score ?l) text:query (:label "silver OR athens") } ORDER BY DESC(?score)');
SELECT l FROM sparql('SELECT ?l { (?s [] ?l) text:query (:label "coins" "lang:en-gb") }');
SELECT l FROM sparql('SELECT ?l { (?s [] ?l) text:query (:label "coins" "lang:none") }');
SELECT l FROM sparql('SELECT ?l { (?s [] ?l) text:query (:label "silb* OR silv*"@de) }');
SELECT s, p FROM sparql('SELECT * { (?s [] [] [] ?p) text:query (:title :note "coin") }') ORDER BY 2;
SELECT w, n FROM sparql('SELECT * { VALUES ?w { "silver" "who" } ?s text:query (:label ?w) ; :note ?n }');
SELECT s FROM sparql('SELECT ?s { ?s text:query (:label ?w ?n) }', '{"w": "who", "n": 3}');
SELECT * FROM sparql('ASK { :b text:query (:label "athens") }');
-- lookups that ignore case, and the plain tables
CREATE FUNCTION pg_temp.is_indexed(statement text) RETURNS boolean LANGUAGE plpgsql AS $$ DECLARE plan text; BEGIN
  EXECUTE 'EXPLAIN (FORMAT JSON) ' || statement INTO plan; RETURN plan LIKE '%label_value_idx%'; END $$;
SELECT f, (SELECT count(*) FROM sparql(q)) AS found, pg_temp.is_indexed(format('SELECT * FROM sparql(%L)', q))
FROM unnest(ARRAY['LCASE(STR(?l)) = "the who"', 'UCASE(STR(?l)) = "STRASSE"', 'STRSTARTS(LCASE(?l), "silver")', 'REGEX(?l, "^coins$", "i")']) f,
     format('SELECT ?s { ?s :label ?l FILTER (%s) }', f) q;
SELECT value FROM rdf.label WHERE value @@ rdf_words('coin', 'en') ORDER BY 1;
-- the index follows the data, in the transaction, and into new tables
BEGIN;
SELECT added FROM rdf_load_text('<http://e/e> <http://e/name> "Gold coins"@en . <http://e/name> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> <http://e/title> .');
SELECT pg_temp.hits('gold coin');
SELECT tablename FROM pg_indexes WHERE schemaname = 'rdf' AND indexdef LIKE '%gin (value)%' ORDER BY 1;
ROLLBACK;
SELECT pg_temp.hits('gold coin');
SELECT * FROM rdf_maintain(table_limit => 0);
TABLE searches EXCEPT TABLE unindexed;
SELECT * FROM rdf_check();
SELECT rdf_drop_text_index('label');
SELECT count(*) FROM pg_indexes WHERE schemaname = 'rdf' AND tablename = '_statements' AND indexdef LIKE '%gin (value)%';
-- mistakes, and other stores' functions
SELECT rdf_drop_text_index('label');
SELECT rdf_index_text('lable');
SELECT * FROM sparql('SELECT * { ?s text:query (:label ?w) }');
SELECT * FROM sparql('SELECT * { ?s text:query (:label "a" "highlight:") }');
SELECT pg_temp.hits(repeat('word ', 101));
SELECT * FROM sparql('SELECT ?l { ?s :label ?l . ?l <bif:contains> "coin" }');
SELECT * FROM rql('select matches from {matches}note{N} where N matches "coin" and N not matches "gold"');
DROP VIEW searches;
DROP TABLE unindexed;
SELECT rdf_drop_store();
-- Lucene's weights are passed over
SELECT rdf_literal('silver coin') @@ rdf_words(w) FROM unnest(ARRAY['coin^2', 'coin~0.8 silver~', '"silver coin"~3^2', 'gold^2']) w;
