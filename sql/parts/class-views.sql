
CREATE FUNCTION rdf_create_view(
    name text, class text, properties text[] DEFAULT NULL, language text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS regclass LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_create_view IS 'creates a view with a row for each instance and a column for each property';

CREATE FUNCTION rdf_class_rows(query rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS SETOF record LANGUAGE c STABLE COST 1000 AS 'MODULE_PATHNAME', 'rdf_query_rows';
COMMENT ON FUNCTION rdf_class_rows IS 'the rows of a view that rdf_create_view has made';

CREATE FUNCTION rdf_distinct_terms(terms rdf_term[]) RETURNS rdf_term[]
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_distinct_terms IS 'some terms in the order of their values, each once';

CREATE FUNCTION rdf_only_term(terms rdf_term[], property text) RETURNS rdf_term
    LANGUAGE c STABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_only_term IS 'the first of a property''s values, with a warning if there are several';
