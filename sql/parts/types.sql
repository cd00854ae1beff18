-- The three term types share one representation, and so most of their code.
DO $do$
DECLARE
    pure CONSTANT text := 'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS ''MODULE_PATHNAME''';
    type text;
    writer text;
    op record;
BEGIN
    FOREACH type IN ARRAY ARRAY['rdf_uri', 'rdf_literal', 'rdf_term'] LOOP
        writer := CASE type WHEN 'rdf_uri' THEN type ELSE 'rdf_term' END;
        EXECUTE pg_catalog.format($$
            CREATE TYPE %1$s;
            CREATE FUNCTION %1$s_in(cstring) RETURNS %1$s %3$s;
            CREATE FUNCTION %1$s_out(%1$s) RETURNS cstring %3$s, '%2$s_out';
            CREATE FUNCTION %1$s_recv(internal) RETURNS %1$s %3$s;
            CREATE FUNCTION %1$s_send(%1$s) RETURNS bytea %3$s, '%2$s_send';
            CREATE TYPE %1$s (
                INPUT = %1$s_in, OUTPUT = %1$s_out, RECEIVE = %1$s_recv, SEND = %1$s_send, STORAGE = extended);
            CREATE FUNCTION %1$s_cmp(%1$s, %1$s) RETURNS integer %3$s, 'rdf_term_cmp';
            CREATE FUNCTION %1$s_hash(%1$s) RETURNS integer %3$s, 'rdf_term_hash';
            CREATE FUNCTION %1$s_hash_extended(%1$s, bigint) RETURNS bigint %3$s, 'rdf_term_hash_extended';
            COMMENT ON FUNCTION %1$s_in IS 'reads the text form of %1$s';
            COMMENT ON FUNCTION %1$s_out IS 'writes the text form of %1$s';
            COMMENT ON FUNCTION %1$s_recv IS 'reads the binary form of %1$s: its text form in UTF-8';
            COMMENT ON FUNCTION %1$s_send IS 'writes the binary form of %1$s: its text form in UTF-8';
            COMMENT ON FUNCTION %1$s_cmp IS 'btree support for %1$s';
            COMMENT ON FUNCTION %1$s_hash IS 'hash support for %1$s';
            COMMENT ON FUNCTION %1$s_hash_extended IS 'seeded hash support for %1$s'
        $$, type, writer, pure);

        FOR op IN
            SELECT * FROM (VALUES
                ('=', 'eq', '=', '<>', 'eq', ', HASHES, MERGES'),
                ('<>', 'ne', '<>', '=', 'neq', ''),
                ('<', 'lt', '>', '>=', 'scalarlt', ''),
                ('<=', 'le', '>=', '>', 'scalarle', ''),
                ('>', 'gt', '<', '<=', 'scalargt', ''),
                ('>=', 'ge', '<=', '<', 'scalarge', '')
            ) AS t(symbol, name, commutator, negator, estimator, options)
        LOOP
            EXECUTE pg_catalog.format($$
                CREATE FUNCTION %1$s_%2$s(%1$s, %1$s) RETURNS boolean %3$s, 'rdf_term_%2$s';
                COMMENT ON FUNCTION %1$s_%2$s IS 'implements the %4$s operator';
                CREATE OPERATOR %4$s (
                    LEFTARG = %1$s, RIGHTARG = %1$s, FUNCTION = %1$s_%2$s, COMMUTATOR = %5$s, NEGATOR = %6$s,
                    RESTRICT = %7$ssel, JOIN = %7$sjoinsel %8$s)
            $$, type, op.name, pure, op.symbol, op.commutator, op.negator, op.estimator, op.options);
        END LOOP;

        EXECUTE pg_catalog.format($$
            CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$s USING btree AS
                OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
                FUNCTION 1 %1$s_cmp(%1$s, %1$s);
            CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$s USING hash AS
                OPERATOR 1 =, FUNCTION 1 %1$s_hash(%1$s), FUNCTION 2 %1$s_hash_extended(%1$s, bigint)
        $$, type);
    END LOOP;
END
$do$;

COMMENT ON TYPE rdf_uri IS 'an RDF resource: a URI, or a blank node as _:label';
COMMENT ON TYPE rdf_literal IS 'an RDF literal, in N-Triples syntax';
COMMENT ON TYPE rdf_term IS 'an RDF resource or literal, in N-Triples syntax';

CREATE FUNCTION rdf_uri(uri text) RETURNS rdf_uri
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'rdf_make_uri';
COMMENT ON FUNCTION rdf_uri IS 'makes a resource from a URI or a blank node label';

CREATE FUNCTION rdf_literal(lexical text, datatype rdf_uri DEFAULT NULL, language text DEFAULT NULL)
    RETURNS rdf_literal LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'rdf_make_literal';
COMMENT ON FUNCTION rdf_literal IS 'makes a literal from its parts';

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

DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_lexical', 'text', 'the lexical form of a literal, or the bare URI of a resource'),
            ('rdf_language', 'text', 'the language tag of a literal, or null'),
            ('rdf_datatype', 'rdf_uri', 'the datatype of a literal, as RDF 1.1 defines it; null for a resource'),
            ('rdf_local_name', 'text', 'what follows the last #, / or : of a URI'),
            ('rdf_namespace', 'text', 'a URI without its local name'),
            ('rdf_is_uri', 'boolean', 'whether a term is a URI'),
            ('rdf_is_blank', 'boolean', 'whether a term is a blank node'),
            ('rdf_is_literal', 'boolean', 'whether a term is a literal'),
            ('rdf_uri_key', 'bigint', 'the hash by which a store''s dictionary finds a URI'),
            ('rdf_text_key', 'bytea', 'the key of a literal in the text indexes: its first 128 bytes'),
            ('rdf_number_key', 'double precision', 'the key of a literal in the number indexes, or null'),
            ('rdf_time_key', 'timestamptz', 'the key of a literal in the time indexes, or null')
        ) AS t(name, result, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s(term rdf_term) RETURNS %2$s
                LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %3$L
        $$, f.name, f.result, f.comment);
    END LOOP;
END
$do$;

