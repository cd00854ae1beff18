
CREATE FUNCTION rdf_http_validator(options text[], catalog oid) RETURNS void LANGUAGE c STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_http_validator IS 'checks the options of a server or user mapping of rqlstore_http';

CREATE FOREIGN DATA WRAPPER rqlstore_http VALIDATOR rdf_http_validator;
COMMENT ON FOREIGN DATA WRAPPER rqlstore_http IS 'its servers are the places that SERVICE and loads may reach';

CREATE FUNCTION rdf_service(endpoint rdf_term, silent boolean, pattern rdf_term[], variables text, known rdf_term[])
    RETURNS bytea[] LANGUAGE c WINDOW COST 1000 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_service IS 'the solutions that another server has for the current row';

CREATE FUNCTION rdf_service_term(solution bytea, variable integer) RETURNS rdf_term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_service_term IS 'a term of such a solution, or null';
