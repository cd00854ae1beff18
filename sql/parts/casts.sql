CREATE CAST (rdf_uri AS rdf_term) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (rdf_literal AS rdf_term) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (rdf_uri AS text) WITHOUT FUNCTION AS IMPLICIT;
-- A cast's function has exactly its types: pg_upgrade may restore it before the casts above.
CREATE FUNCTION rdf_literal_to_text(rdf_literal) RETURNS text
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'rdf_lexical';
COMMENT ON FUNCTION rdf_literal_to_text IS 'casts a literal to text';
CREATE CAST (rdf_literal AS text) WITH FUNCTION rdf_literal_to_text AS ASSIGNMENT;
CREATE CAST (rdf_term AS text) WITH FUNCTION rdf_lexical(rdf_term) AS ASSIGNMENT;
CREATE CAST (rdf_literal AS varchar) WITH FUNCTION rdf_literal_to_text AS ASSIGNMENT;
CREATE CAST (rdf_term AS varchar) WITH FUNCTION rdf_lexical(rdf_term) AS ASSIGNMENT;
CREATE CAST (text AS rdf_uri) WITH FUNCTION rdf_uri(text) AS ASSIGNMENT;
-- Text could be either sort of term, so this cast reads the text form. It lets rdf_add and its kin take text.
CREATE CAST (text AS rdf_term) WITH INOUT AS IMPLICIT;
CREATE CAST (varchar AS rdf_term) WITH INOUT AS IMPLICIT;

DO $do$
DECLARE
    pure CONSTANT text := 'IMMUTABLE STRICT PARALLEL SAFE';
    type text;
    reader text;
BEGIN
    FOREACH type IN ARRAY ARRAY['uri', 'literal'] LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION rdf_cast_%1$s(rdf_term) RETURNS rdf_%1$s LANGUAGE c %2$s AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION rdf_cast_%1$s IS 'casts a term to rdf_%1$s';
            CREATE CAST (rdf_term AS rdf_%1$s) WITH FUNCTION rdf_cast_%1$s(rdf_term) AS ASSIGNMENT
        $$, type, pure);
    END LOOP;

    FOREACH type IN ARRAY ARRAY['text', 'numeric', 'int4', 'int8', 'float8', 'bool', 'date', 'timestamptz'] LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION rdf_from_%1$s(%1$s) RETURNS rdf_literal LANGUAGE c %2$s AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION rdf_from_%1$s IS 'casts %1$s to a literal';
            CREATE CAST (%1$s AS rdf_literal) WITH FUNCTION rdf_from_%1$s(%1$s) AS ASSIGNMENT
        $$, type, pure);
        CONTINUE WHEN type = 'text';

        reader := CASE WHEN type LIKE 'int_' THEN pg_catalog.format('RETURN rdf_cast_numeric($1)::%s', type)
                       ELSE pg_catalog.format('LANGUAGE c AS ''MODULE_PATHNAME'', ''rdf_cast_%s''', type) END;
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION rdf_term_from_%1$s(%1$s) RETURNS rdf_term
                LANGUAGE c %2$s AS 'MODULE_PATHNAME', 'rdf_from_%1$s';
            COMMENT ON FUNCTION rdf_term_from_%1$s IS 'casts %1$s to a term';
            CREATE CAST (%1$s AS rdf_term) WITH FUNCTION rdf_term_from_%1$s AS ASSIGNMENT;
            CREATE FUNCTION rdf_cast_%1$s(rdf_term) RETURNS %1$s %2$s %3$s;
            COMMENT ON FUNCTION rdf_cast_%1$s IS 'casts a term to %1$s';
            CREATE CAST (rdf_term AS %1$s) WITH FUNCTION rdf_cast_%1$s;
            CREATE FUNCTION rdf_literal_to_%1$s(rdf_literal) RETURNS %1$s %2$s %4$s;
            COMMENT ON FUNCTION rdf_literal_to_%1$s IS 'casts a literal to %1$s';
            CREATE CAST (rdf_literal AS %1$s) WITH FUNCTION rdf_literal_to_%1$s
        $$, type, pure, reader, replace(reader, 'rdf_cast_numeric($1)', 'rdf_literal_to_numeric($1)'));
    END LOOP;
END
$do$;

