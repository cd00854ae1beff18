-- Each connection has its own cache of URIs, which a parallel worker would have to fill from nothing.
CREATE FUNCTION rdf_uri_of(dictionary regclass, id bigint) RETURNS rdf_uri
    LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 2 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_uri_of IS 'the URI that a store''s dictionary has for an id';

CREATE FUNCTION rdf_id_of(dictionary regclass, uri rdf_uri) RETURNS bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_id_of IS 'the id that a store''s dictionary has for a URI, or null';

CREATE FUNCTION rdf_classes_of(dictionary regclass, id bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 20 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_classes_of IS 'the ids of a resource''s direct classes';

CREATE FUNCTION rdf_types_of(dictionary regclass, id bigint)
    RETURNS TABLE (class bigint, uri rdf_uri, graphs bigint[], origin "char")
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 ROWS 2 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_types_of IS 'a resource''s rows in the class tables, read from just the tables that have any';

CREATE FUNCTION rdf_statements_of(dictionary regclass, id bigint)
    RETURNS TABLE (property bigint, object bigint, value rdf_literal, graphs bigint[], origin "char")
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 200 ROWS 8 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_statements_of IS
    'a resource''s rows in the property tables, read from just the tables that have any';


CREATE FUNCTION rdf_in_graph_support(internal) RETURNS internal LANGUAGE c STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_in_graph_support IS 'lets rdf_in_graph use an index';

CREATE FUNCTION rdf_in_graph(graphs bigint[], graph bigint) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT rdf_in_graph_support AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_in_graph IS 'whether an ascending list of graphs has this one';
