CREATE FUNCTION rdf_create_store(store text DEFAULT NULL, table_limit integer DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_create_store IS 'creates an empty store with at most table_limit tables, 300 if null';

CREATE FUNCTION rdf_drop_store(store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_store IS 'drops a store, and its schema if nothing else is in it';

CREATE FUNCTION rdf_grant(role text, access text DEFAULT 'read', store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_grant IS 'lets a role read or write a store, its future tables included';

CREATE FUNCTION rdf_revoke(role text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_revoke IS 'takes a role''s access to a store away';

CREATE FUNCTION rdf_add(
    subject rdf_term, predicate rdf_term, object rdf_term, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_add IS 'adds a statement; returns 1, or 0 if the graph had it';

CREATE FUNCTION rdf_remove(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_remove IS 'removes the statements that match, where null matches anything; returns how many';

CREATE FUNCTION rdf_clear(graph text DEFAULT NULL, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_clear IS 'empties a graph, or the whole store; returns how many statements went';

CREATE FUNCTION rdf_triples(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_triples IS 'the triples that match, where null matches anything';


CREATE FUNCTION rdf_set_prefix(prefix text, uri text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_prefix IS 'gives a prefix its meaning in queries and exports, or removes it if uri is null';

CREATE FUNCTION rdf_set_default_graph(mode text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_default_graph IS 'makes SPARQL''s default graph the unnamed one, or the union of all';

CREATE FUNCTION rdf_triples_by_value(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_triples_by_value IS 'as rdf_triples, but a literal matches all that have its value';

CREATE FUNCTION rdf_set_writers(mode text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_writers IS 'makes a store''s writers take turns (serial) or work side by side (concurrent)';
