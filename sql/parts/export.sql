CREATE FUNCTION rdf_export(
    format text DEFAULT 'turtle', part text DEFAULT 'all', graph text DEFAULT NULL, store text DEFAULT NULL,
    inferred boolean DEFAULT false)
    RETURNS SETOF text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_export IS 'the schema, the data or all of a store, as the lines of an RDF document';

