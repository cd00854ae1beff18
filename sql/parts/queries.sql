
CREATE TYPE rdf_query;
CREATE FUNCTION rdf_query_in(cstring) RETURNS rdf_query LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION rdf_query_out(rdf_query) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'textout';
CREATE FUNCTION rdf_query_recv(internal) RETURNS rdf_query LANGUAGE c STABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION rdf_query_send(rdf_query) RETURNS bytea LANGUAGE internal STABLE STRICT PARALLEL SAFE AS 'textsend';
CREATE TYPE rdf_query (
    INPUT = rdf_query_in, OUTPUT = rdf_query_out, RECEIVE = rdf_query_recv, SEND = rdf_query_send, STORAGE = extended);
CREATE CAST (text AS rdf_query) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (varchar AS rdf_query) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (rdf_query AS text) WITHOUT FUNCTION AS ASSIGNMENT;
COMMENT ON TYPE rdf_query IS 'the text of a query; any text casts to it';
COMMENT ON FUNCTION rdf_query_in IS 'reads the text form of rdf_query';
COMMENT ON FUNCTION rdf_query_out IS 'writes the text form of rdf_query';
COMMENT ON FUNCTION rdf_query_recv IS 'reads the binary form of rdf_query';
COMMENT ON FUNCTION rdf_query_send IS 'writes the binary form of rdf_query';

DO $do$
DECLARE
    language text;
BEGIN
    FOREACH language IN ARRAY ARRAY['rql', 'sparql', 'rdql'] LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s(query rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL)
                RETURNS SETOF jsonb LANGUAGE c STABLE COST 1000 AS 'MODULE_PATHNAME', 'rdf_query_rows';
            COMMENT ON FUNCTION %1$s IS 'runs a query in %2$s: a column for each variable, or a jsonb object a row';
            CREATE FUNCTION %1$s_rows(query rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL)
                RETURNS SETOF record LANGUAGE c STABLE COST 1000 AS 'MODULE_PATHNAME', 'rdf_query_rows';
            COMMENT ON FUNCTION %1$s_rows IS 'runs a query in %2$s, with the columns that follow the call: AS t(x text, ...)';
            CREATE FUNCTION %1$s_sql(query rdf_query, store text DEFAULT NULL)
                RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME', 'rdf_query_sql';
            COMMENT ON FUNCTION %1$s_sql IS 'the SQL that a query in %2$s becomes, for the store''s present schema'
        $$, language, upper(language));
    END LOOP;
END
$do$;

DO $do$
DECLARE
    language text;
BEGIN
    FOREACH language IN ARRAY ARRAY['rql', 'sparql', 'rdql'] LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s_stream(
                query rdf_query, format text DEFAULT NULL, params jsonb DEFAULT NULL, store text DEFAULT NULL)
                RETURNS SETOF text LANGUAGE c STABLE AS 'MODULE_PATHNAME', 'rdf_query_stream';
            COMMENT ON FUNCTION %1$s_stream IS 'the result of a query in %2$s in a format of the W3C, some lines a row'
        $$, language, upper(language));
    END LOOP;
END
$do$;

CREATE FUNCTION rdql_serialize(query rdf_query, format text DEFAULT NULL, params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdql_serialize IS 'the rows of a query in RDQL or, in a format of RDF, the triples that it matches';
