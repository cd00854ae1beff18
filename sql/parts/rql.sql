
CREATE FUNCTION rql_serialize(
    query rdf_query, format text DEFAULT 'rdfxml', params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rql_serialize IS 'the result of an RQL query as one document: rdfxml or json';

CREATE FUNCTION rql_update(
    statement rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL, OUT added bigint, OUT removed bigint)
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rql_update IS 'runs an RQL insert, delete, replace, create view or drop view';
