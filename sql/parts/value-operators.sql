
-- Comparisons of a literal by value. The planner puts their bodies in their place, and can then use the indexes on
-- the keys. On rdf_term they would also take any text, and so hide mistakes in statements that are not about RDF.
DO $do$
DECLARE
    pure CONSTANT text := 'RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN';
    other record;
    op record;
BEGIN
    FOR other IN
        SELECT * FROM (VALUES
            ('numeric', 'rdf_number_key'), ('int8', 'rdf_number_key'), ('float8', 'rdf_number_key'),
            ('date', 'rdf_time_key'), ('timestamptz', 'rdf_time_key'), ('bool', NULL)
        ) AS t(type, key)
    LOOP
        FOR op IN
            SELECT * FROM (VALUES
                ('=', 'eq', '=', '='), ('!=', 'ne', NULL, '!='), ('<', 'lt', '<=', '>'), ('<=', 'le', '<=', '>='),
                ('>', 'gt', '>=', '<'), ('>=', 'ge', '>=', '<=')
            ) AS t(symbol, name, weakened, mirrored)
        LOOP
            EXECUTE pg_catalog.format($$
                CREATE FUNCTION rdf_value_%1$s(rdf_literal, %2$s) %5$s %6$s rdf_compares($1, %3$L, $2::rdf_literal);
                CREATE FUNCTION rdf_value_%1$s_reversed(%2$s, rdf_literal) %5$s rdf_value_%1$s($2, $1);
                COMMENT ON FUNCTION rdf_value_%1$s(rdf_literal, %2$s) IS 'implements the %3$s operator';
                COMMENT ON FUNCTION rdf_value_%1$s_reversed(%2$s, rdf_literal) IS 'implements the %4$s operator';
                CREATE OPERATOR %3$s (LEFTARG = rdf_literal, RIGHTARG = %2$s, FUNCTION = rdf_value_%1$s);
                CREATE OPERATOR %4$s (LEFTARG = %2$s, RIGHTARG = rdf_literal, FUNCTION = rdf_value_%1$s_reversed)
            $$, op.name, other.type, op.symbol, op.mirrored, pure,
            other.key || '($1) ' || op.weakened || ' ' || other.key || '($2::rdf_literal) AND');
        END LOOP;
    END LOOP;

    FOR op IN
        SELECT * FROM (VALUES
            ('~~', 'like'), ('!~~', 'not_like'), ('~~*', 'ilike'), ('!~~*', 'not_ilike'),
            ('~', 'regex'), ('!~', 'not_regex'), ('~*', 'iregex'), ('!~*', 'not_iregex')
        ) AS t(symbol, name)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION rdf_value_%1$s(rdf_literal, text) %3$s %4$s rdf_lexical($1) OPERATOR(pg_catalog.%2$s) $2;
            COMMENT ON FUNCTION rdf_value_%1$s IS 'implements the %2$s operator';
            CREATE OPERATOR %2$s (LEFTARG = rdf_literal, RIGHTARG = text, FUNCTION = rdf_value_%1$s)
        $$, op.name, op.symbol, pure,
        CASE op.name WHEN 'like' THEN pg_catalog.format(
            'rdf_text_key($1) BETWEEN rdf_like_first_key(%1$s) AND rdf_like_last_key(%1$s) AND',
            $$pg_catalog.substring($2 COLLATE pg_catalog."C", E'^[^%_\\\\\uFFFD]*')::rdf_literal$$) END);
    END LOOP;
END
$do$;

CREATE FUNCTION rdf_probe_term(value anyelement, as_resource boolean) RETURNS rdf_term
    LANGUAGE c STABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_probe_term IS 'the term by which a join looks a value up, or null';
