\echo Use "ALTER EXTENSION rqlstore UPDATE" to load this file. \quit

-- Without these, PostgreSQL would take the call for a cast, which reads the text form.
CREATE FUNCTION rdf_literal(varchar) RETURNS rdf_literal
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'rdf_from_text';
COMMENT ON FUNCTION rdf_literal(varchar) IS 'makes a plain literal';
CREATE FUNCTION rdf_literal(character) RETURNS rdf_literal
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN rdf_literal($1::text, NULL::rdf_uri, NULL::text);
COMMENT ON FUNCTION rdf_literal(character) IS 'makes a plain literal';
CREATE FUNCTION rdf_literal(name) RETURNS rdf_literal
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN rdf_literal($1::text, NULL::rdf_uri, NULL::text);
COMMENT ON FUNCTION rdf_literal(name) IS 'makes a plain literal';

CREATE FUNCTION rdf_update_store(store text) RETURNS void LANGUAGE c STRICT AS 'MODULE_PATHNAME';
DO $$
DECLARE
    store text;
BEGIN
    FOR store IN
        SELECT n.nspname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relname = '_store' AND c.relkind = 'r' AND c.relpersistence <> 't' ORDER BY 1
    LOOP
        -- Any role can make tables of these names, and must not keep the extension from being updated.
        BEGIN
            PERFORM rdf_update_store(store);
        EXCEPTION WHEN OTHERS THEN
            RAISE WARNING 'store "%" is left as it was: %', store, SQLERRM;
        END;
    END LOOP;
END
$$;
DROP FUNCTION rdf_update_store;

CREATE FUNCTION rdf_in_graph_support(internal) RETURNS internal LANGUAGE c STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_in_graph_support IS 'lets rdf_in_graph use an index';

CREATE FUNCTION rdf_in_graph(graphs bigint[], graph bigint) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT rdf_in_graph_support AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_in_graph IS 'whether an ascending list of graphs has this one';
