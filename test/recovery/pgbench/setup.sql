-- Every item of the ledger is in the store too, in one of the classes under Item, whatever else is going on.
CREATE EXTENSION rqlstore;
CREATE TABLE ledger (item bigserial PRIMARY KEY);
SELECT rdf_create_store(table_limit => 12);

CREATE FUNCTION link(child text, parent text) RETURNS bigint
RETURN rdf_add('ex:' || child, 'http://www.w3.org/2000/01/rdf-schema#subClassOf', 'ex:' || parent);

CREATE FUNCTION add_item(class integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    number bigint;
BEGIN
    INSERT INTO ledger DEFAULT VALUES RETURNING item INTO number;
    ASSERT rdf_add('ex:item' || number, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type', 'ex:C' || class) = 1;
    ASSERT rdf_add('ex:item' || number, 'ex:tag', 'ex:tag' || number / 3) = 1;
END $$;

-- Each version has three notes, of a class that the last one may not have had.
CREATE FUNCTION replace_document(version integer) RETURNS void LANGUAGE sql AS $$
    SELECT rdf_clear('ex:document');
    SELECT rdf_load_text(format('<ex:V%1$s> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <ex:Note> .
        <ex:a%1$s> a <ex:V%1$s> . <ex:b%1$s> a <ex:V%1$s> . [] a <ex:V%1$s> .', version), graph => 'ex:document');
$$;

CREATE FUNCTION require(holds boolean) RETURNS void LANGUAGE plpgsql AS 'BEGIN ASSERT holds; END';

-- These are here because pgbench would take what follows a colon for a variable.
CREATE FUNCTION remove_item(item bigint) RETURNS void LANGUAGE sql AS $$SELECT require(rdf_remove('ex:item' || item) = 2)$$;
CREATE VIEW document AS SELECT * FROM rdf_triples(graph => 'ex:document');
CREATE FUNCTION relink(class integer, sides integer) RETURNS void LANGUAGE sql AS $$
    SELECT rdf_remove('ex:C' || class, 'http://www.w3.org/2000/01/rdf-schema#subClassOf');
    SELECT link('C' || class, side) FROM (VALUES (1, 'Left'), (2, 'Right')) AS t(mask, side) WHERE mask & sides <> 0;
$$;

SELECT link('Left', 'Item'), link('Right', 'Item'), replace_document(0);
SELECT link('C' || class, 'Left'), add_item(class) FROM generate_series(1, 12) AS class;
