CREATE FUNCTION sparql_serialize(
    query rdf_query, format text DEFAULT NULL, params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_serialize IS
    'a SPARQL query''s result as one document: json, xml, csv or tsv, or an RDF format for a graph';

CREATE FUNCTION sparql_update(
    statement rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL, OUT added bigint, OUT removed bigint)
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_update IS 'runs a SPARQL update; returns how many statements it added and removed';

