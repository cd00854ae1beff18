-- What translated SPARQL and RDQL call. Null stands for unbound, and for what the specification calls an error.
DO $do$
DECLARE
    pure CONSTANT text := 'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS ''MODULE_PATHNAME''';
    arguments text;
BEGIN
    FOR count IN 1..4 LOOP
        arguments := 'text' || repeat(', rdf_term', count);
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION sparql_call(%1$s) RETURNS rdf_term COST 5 %2$s;
            COMMENT ON FUNCTION sparql_call(%1$s) IS 'applies the SPARQL function or operator of this name'
        $$, arguments, pure);
        CONTINUE WHEN count = 4;
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION sparql_test(%1$s) RETURNS boolean COST 5 %2$s;
            COMMENT ON FUNCTION sparql_test(%1$s) IS 'applies the SPARQL predicate or comparison of this name'
        $$, arguments, pure);
    END LOOP;
END
$do$;

CREATE FUNCTION sparql_unknown(function rdf_term) RETURNS rdf_term LANGUAGE c STABLE STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_unknown IS 'warns that a query calls an unknown function, and gives null';

CREATE FUNCTION sparql_order_key(term rdf_term) RETURNS bytea
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_order_key IS 'bytes that sort terms as SPARQL''s ORDER BY does';

CREATE FUNCTION sparql_lowest_key(number rdf_term) RETURNS double precision
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_lowest_key IS 'a lower bound on the rdf_number_key of what SPARQL takes as equal';

CREATE FUNCTION sparql_highest_key(number rdf_term) RETURNS double precision
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_highest_key IS 'an upper bound on the rdf_number_key of what SPARQL takes as equal';

CREATE FUNCTION sparql_add(a rdf_term, b rdf_term) RETURNS rdf_term
    LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_add IS 'the sum of two numbers; null unless both are numbers';

CREATE AGGREGATE sparql_sum(rdf_term) (
    SFUNC = sparql_add, STYPE = rdf_term, INITCOND = '0', COMBINEFUNC = sparql_add, PARALLEL = SAFE);
COMMENT ON AGGREGATE sparql_sum(rdf_term) IS 'SPARQL''s SUM';

CREATE FUNCTION sparql_least(a rdf_term, b rdf_term) RETURNS rdf_term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_least IS 'the term that SPARQL sorts first';

CREATE AGGREGATE sparql_min(rdf_term) (
    SFUNC = sparql_least, STYPE = rdf_term, COMBINEFUNC = sparql_least, PARALLEL = SAFE);
COMMENT ON AGGREGATE sparql_min(rdf_term) IS 'SPARQL''s MIN';

CREATE FUNCTION sparql_greatest(a rdf_term, b rdf_term) RETURNS rdf_term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_greatest IS 'the term that SPARQL sorts last';

CREATE AGGREGATE sparql_max(rdf_term) (
    SFUNC = sparql_greatest, STYPE = rdf_term, COMBINEFUNC = sparql_greatest, PARALLEL = SAFE);
COMMENT ON AGGREGATE sparql_max(rdf_term) IS 'SPARQL''s MAX';

CREATE FUNCTION sparql_concat_step(internal, term rdf_term, separator rdf_term) RETURNS internal
    LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_concat_step IS 'adds a term to a sparql_group_concat';

CREATE FUNCTION sparql_concat_result(internal) RETURNS rdf_term
    LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_concat_result IS 'finishes a sparql_group_concat';

CREATE AGGREGATE sparql_group_concat(term rdf_term, separator rdf_term) (
    SFUNC = sparql_concat_step, STYPE = internal, FINALFUNC = sparql_concat_result, PARALLEL = SAFE);
COMMENT ON AGGREGATE sparql_group_concat(rdf_term, rdf_term) IS 'SPARQL''s GROUP_CONCAT';

