\echo Use "CREATE EXTENSION rqlstore" to load this file. \quit

-- Calls of polymorphic built-ins are qualified, or a closer match in the target schema would run as superuser.

DO $$
BEGIN
    IF pg_catalog.getdatabaseencoding() <> 'UTF8' THEN
        RAISE EXCEPTION 'rqlstore needs a UTF8 database, and this one is %', pg_catalog.getdatabaseencoding()
            USING ERRCODE = 'feature_not_supported',
                  HINT = 'Create one with CREATE DATABASE name ENCODING ''UTF8'' TEMPLATE template0.';
    END IF;
END
$$;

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

DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_load', 'path text', 'loads a file, directory, glob or archive of the server'),
            ('rdf_load_text', 'document text', 'loads a document given as text'),
            ('rdf_load_bytes', 'document bytea', 'loads a document or archive given as bytes'),
            ('rdf_load_object', 'oid oid', 'loads a document or archive from a large object'),
            ('rdf_load_query', 'sql text', 'loads the (subject, predicate, object) rows of a SQL query')
        ) AS t(name, input, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s(
                %2$s, store text DEFAULT NULL, format text DEFAULT NULL, base text DEFAULT NULL,
                graph text DEFAULT NULL, mode text DEFAULT 'tolerant', validate boolean DEFAULT false,
                OUT triples bigint, OUT added bigint, OUT duplicates bigint, OUT skipped bigint, OUT warnings bigint)
                LANGUAGE c AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %3$L
        $$, f.name, f.input, f.comment);
    END LOOP;
END
$do$;

CREATE VIEW rdf_load_progress AS
SELECT p.pid, p.datname AS database, n.nspname::text AS store, p.tuples_processed AS triples,
       p.bytes_processed, nullif(p.bytes_total, 0) AS bytes_total
FROM pg_stat_progress_copy p
-- A store that its first load is still creating is not in our catalog yet.
LEFT JOIN pg_class c ON c.oid = p.relid
LEFT JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE p.command = 'COPY FROM' AND p.type IS NULL AND p.datname = current_database();
COMMENT ON VIEW rdf_load_progress IS 'the loads that are running in this database';
GRANT SELECT ON rdf_load_progress TO PUBLIC;

CREATE FUNCTION rdf_create_store(store text DEFAULT NULL, table_limit integer DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_create_store IS 'creates an empty store with at most table_limit tables, 300 if null';

CREATE FUNCTION rdf_drop_store(store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_store IS 'drops a store, and its schema if nothing else is in it';

CREATE FUNCTION rdf_grant(role text, access text DEFAULT 'read', store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_grant IS 'lets a role read or write a store, its future tables included';

CREATE FUNCTION rdf_revoke(role text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_revoke IS 'takes a role''s access to a store away';

CREATE FUNCTION rdf_add(
    subject rdf_term, predicate rdf_term, object rdf_term, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_add IS 'adds a statement; returns 1, or 0 if the graph had it';

CREATE FUNCTION rdf_remove(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_remove IS 'removes the statements that match, where null matches anything; returns how many';

CREATE FUNCTION rdf_clear(graph text DEFAULT NULL, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_clear IS 'empties a graph, or the whole store; returns how many statements went';

CREATE FUNCTION rdf_triples(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_triples IS 'the triples that match, where null matches anything';

-- What the views are made of. These are strict, so that a store in an unknown format lists and counts nothing.
DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_list_settings', '', 'TABLE (format integer, table_limit integer, inference text, usable text)',
             'a store''s settings and, if its format is known, its name; no row unless the role may read it'),
            ('rdf_list_entries', 'of_classes boolean,',
             'TABLE (id bigint, name text, builtin boolean, parents bigint[], domains bigint[], ranges bigint[],
                     own_table regclass, home regclass, dictionary regclass)',
             'a store''s classes or properties, by id'),
            ('rdf_list_namespaces', '', 'TABLE (prefix text, uri text)', 'a store''s prefixes'),
            ('rdf_list_graphs', '', 'TABLE (id bigint, graph text)', 'a store''s graphs'),
            ('rdf_count', 'what text,', 'bigint', 'the count in a column of rdf_stores'),
            ('rdf_count_extent', 'of_class boolean, id bigint, direct boolean,', 'bigint',
             'the size of the extent of a class or property'),
            ('rdf_count_graph', 'id bigint,', 'bigint', 'how many triples a graph asserts')
        ) AS t(name, arguments, result, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s(%2$s store text) RETURNS %3$s LANGUAGE c STABLE STRICT %5$s AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %4$L
        $$, f.name, f.arguments, f.result, 'internal: ' || f.comment, CASE WHEN f.result <> 'bigint' THEN 'ROWS 10' END);
    END LOOP;
END
$do$;

-- Every count is a call in the select list, and so is made only for the rows and columns that a query asks for.
CREATE VIEW rdf_stores AS
SELECT n.nspname::text AS store, pg_get_userbyid(c.relowner)::text AS owner, s.format, s.table_limit, s.inference,
       rdf_count('tables', s.usable) AS tables, rdf_count('classes', s.usable) AS classes,
       rdf_count('properties', s.usable) AS properties, rdf_count('graphs', s.usable) AS graphs,
       rdf_count('resources', s.usable) AS resources, rdf_count('triples', s.usable) AS triples,
       rdf_count('inferred', s.usable) AS inferred, rdf_count('bytes', s.usable) AS bytes
FROM pg_namespace n
JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = '_store' AND c.relkind = 'r'
CROSS JOIN LATERAL rdf_list_settings(n.nspname::text) s;
COMMENT ON VIEW rdf_stores IS 'the stores that the current role may read, with their sizes';

CREATE VIEW rdf_classes AS
SELECT s.store, rdf_uri_of(e.dictionary, e.id) AS uri, e.name, e.builtin,
       ARRAY(SELECT rdf_uri_of(e.dictionary, id) FROM pg_catalog.unnest(e.parents) AS id ORDER BY 1) AS parents,
       e.own_table AS table_name, e.home AS stored_in,
       rdf_count_extent(true, e.id, true, s.store) AS direct_instances,
       rdf_count_extent(true, e.id, false, s.store) AS instances
FROM rdf_stores s, rdf_list_entries(true, CASE WHEN s.table_limit IS NOT NULL THEN s.store END) e;
COMMENT ON VIEW rdf_classes IS 'the classes of each store, with their tables and the sizes of their extents';

CREATE VIEW rdf_properties AS
SELECT s.store, rdf_uri_of(e.dictionary, e.id) AS uri, e.name, e.builtin,
       ARRAY(SELECT rdf_uri_of(e.dictionary, id) FROM pg_catalog.unnest(e.parents) AS id ORDER BY 1) AS parents,
       ARRAY(SELECT rdf_uri_of(e.dictionary, id) FROM pg_catalog.unnest(e.domains) AS id ORDER BY 1) AS domains,
       ARRAY(SELECT rdf_uri_of(e.dictionary, id) FROM pg_catalog.unnest(e.ranges) AS id ORDER BY 1) AS ranges,
       e.own_table AS table_name, e.home AS stored_in,
       rdf_count_extent(false, e.id, true, s.store) AS direct_triples,
       rdf_count_extent(false, e.id, false, s.store) AS triples
FROM rdf_stores s, rdf_list_entries(false, CASE WHEN s.table_limit IS NOT NULL THEN s.store END) e;
COMMENT ON VIEW rdf_properties IS 'the properties of each store, with their tables and the sizes of their extents';

CREATE VIEW rdf_namespaces AS
SELECT s.store, n.prefix, n.uri,
       (SELECT count(*) FROM rdf_list_entries(true, s.store) e
        WHERE rdf_namespace(rdf_uri_of(e.dictionary, e.id)) = n.uri) AS classes,
       (SELECT count(*) FROM rdf_list_entries(false, s.store) e
        WHERE rdf_namespace(rdf_uri_of(e.dictionary, e.id)) = n.uri) AS properties
FROM rdf_stores s, rdf_list_namespaces(CASE WHEN s.table_limit IS NOT NULL THEN s.store END) n;
COMMENT ON VIEW rdf_namespaces IS 'the prefixes of each store, with how many classes and properties they name';

CREATE VIEW rdf_graphs AS
SELECT s.store, g.graph, rdf_count_graph(g.id, s.store) AS triples
FROM rdf_stores s, rdf_list_graphs(CASE WHEN s.table_limit IS NOT NULL THEN s.store END) g;
COMMENT ON VIEW rdf_graphs IS 'the graphs of each store and their sizes; the unnamed graph is the empty string';

GRANT SELECT ON rdf_stores, rdf_classes, rdf_properties, rdf_namespaces, rdf_graphs TO PUBLIC;

DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_union', 'the triples that are in either of two graphs'),
            ('rdf_intersection', 'the triples that are in both of two graphs'),
            ('rdf_difference', 'the triples of one graph that are not in another')
        ) AS t(name, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s(graph text, other_graph text, store text DEFAULT NULL)
                RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
                LANGUAGE c STABLE AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %2$L
        $$, f.name, f.comment);
    END LOOP;
END
$do$;

CREATE FUNCTION rdf_describe(
    resource rdf_term, graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
    LANGUAGE c STABLE ROWS 20 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_describe IS 'the triples about a resource, and about the blank nodes that they lead to';

CREATE FUNCTION rdf_reify(
    subject rdf_term, predicate rdf_term, object rdf_term, graph text DEFAULT NULL, store text DEFAULT NULL,
    reification rdf_term DEFAULT NULL)
    RETURNS rdf_uri LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_reify IS
    'describes a statement without asserting it; returns the given resource, or a new blank node, that stands for it';

CREATE FUNCTION rdf_reifications(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS TABLE (reification rdf_uri, subject rdf_term, predicate rdf_term, object rdf_term)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_reifications IS 'the resources that reify the matching statements; null matches anything';

CREATE FUNCTION rdf_check(store text DEFAULT NULL) RETURNS TABLE (problem text, table_name text, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_check IS 'a row for each way in which a store''s catalogue, tables and dictionary disagree';

CREATE FUNCTION rdf_maintain(
    store text DEFAULT NULL, table_limit integer DEFAULT NULL,
    OUT tables_added bigint, OUT tables_removed bigint, OUT resources_freed bigint)
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_maintain IS
    'gives tables to the largest classes and properties, frees unused dictionary entries, and renews statistics';

CREATE FUNCTION rdf_schema_dot(class text DEFAULT NULL, depth integer DEFAULT 2, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_schema_dot IS 'the classes, subclass links and properties around a class, in Graphviz DOT';


-- What translated queries call. A value that cannot be read gives null or false, never an error.
DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_as_uri(term rdf_term)', 'rdf_uri', 'a term if it is a resource, or null'),
            ('rdf_as_numeric(term rdf_term)', 'numeric', 'a term read as a number, or null'),
            ('rdf_as_double(term rdf_term)', 'double precision', 'a term read as a double, or null'),
            ('rdf_as_boolean(term rdf_term)', 'boolean', 'a term read as a boolean, or null'),
            ('rdf_as_date(term rdf_term)', 'date', 'a term read as a date, or null'),
            ('rdf_as_timestamp(term rdf_term)', 'timestamptz', 'a term read as an instant, or null'),
            ('rdf_language_or_empty(term rdf_term)', 'text', 'the language of a literal, or else an empty string'),
            ('rdf_compares(a rdf_term, comparison text, b rdf_term)', 'boolean',
                'whether two terms compare so by value; false if they do not compare at all'),
            ('rdf_like(term rdf_term, pattern rdf_term)', 'boolean',
                'whether a URI or lexical form matches a pattern in which * stands for any text'),
            ('rdf_ilike(term rdf_term, pattern rdf_term)', 'boolean', 'as rdf_like, ignoring case'),
            ('rdf_like_first_key(pattern rdf_term)', 'bytea', 'a lower bound on the rdf_text_key of any match'),
            ('rdf_like_last_key(pattern rdf_term)', 'bytea', 'an upper bound on the rdf_text_key of any match'),
            ('rdf_calculate(a numeric, operator "char", b numeric)', 'numeric',
                'applies + - * or /; null on overflow and division by zero'),
            ('rdf_sort_key(term rdf_term)', 'bytea', 'bytes that sort terms by value'),
            ('rdf_least(a rdf_term, b rdf_term)', 'rdf_term', 'the term that sorts first by value'),
            ('rdf_greatest(a rdf_term, b rdf_term)', 'rdf_term', 'the term that sorts last by value'),
            ('rdf_member_number(property rdf_uri)', 'bigint', 'the n of rdf:_n, or null')
        ) AS t(signature, result, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s RETURNS %2$s LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %3$L
        $$, f.signature, f.result, f.comment);
    END LOOP;
END
$do$;

CREATE FUNCTION rdf_assume(term rdf_term, datatype rdf_uri) RETURNS rdf_term
    LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_assume IS 'gives a datatype to a literal that has none';

CREATE AGGREGATE rdf_min(rdf_term) (SFUNC = rdf_least, STYPE = rdf_term, COMBINEFUNC = rdf_least, PARALLEL = SAFE);
COMMENT ON AGGREGATE rdf_min(rdf_term) IS 'the first of some terms, by value';

CREATE AGGREGATE rdf_max(rdf_term) (SFUNC = rdf_greatest, STYPE = rdf_term, COMBINEFUNC = rdf_greatest, PARALLEL = SAFE);
COMMENT ON AGGREGATE rdf_max(rdf_term) IS 'the last of some terms, by value';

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
            COMMENT ON FUNCTION %1$s IS 'runs a query in %2$s: real columns under SELECT *, otherwise a jsonb object a row';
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

CREATE FUNCTION rql_serialize(
    query rdf_query, format text DEFAULT 'rdfxml', params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rql_serialize IS 'the result of an RQL query as one document: rdfxml or json';

CREATE FUNCTION rql_update(
    statement rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL, OUT added bigint, OUT removed bigint)
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rql_update IS 'runs an RQL insert, delete, replace, create view or drop view';
CREATE FUNCTION rdf_export(
    format text DEFAULT 'turtle', part text DEFAULT 'all', graph text DEFAULT NULL, store text DEFAULT NULL,
    inferred boolean DEFAULT false)
    RETURNS SETOF text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_export IS 'the schema, the data or all of a store, as the lines of an RDF document';

CREATE FUNCTION rdf_validate(store text DEFAULT NULL)
    RETURNS TABLE (severity text, rule text, subject rdf_uri, predicate rdf_uri, object rdf_term, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_validate IS 'a row for each way in which a store breaks its schema or the rules of RDF';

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

CREATE FUNCTION sparql_serialize(
    query rdf_query, format text DEFAULT NULL, params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_serialize IS
    'a SPARQL query''s result as one document: json, xml, csv or tsv, or an RDF format for a graph';

CREATE FUNCTION sparql_update(
    statement rdf_query, params jsonb DEFAULT NULL, store text DEFAULT NULL, OUT added bigint, OUT removed bigint)
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION sparql_update IS 'runs a SPARQL update; returns how many statements it added and removed';

CREATE FUNCTION rdf_set_inference(level text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_inference IS 'sets what a store infers: none, hierarchy, rdfs or owl-rl';

CREATE FUNCTION rdf_add_rules(rules text, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_add_rules IS 'adds rules in Jena''s syntax and applies them; returns how many were new';

CREATE FUNCTION rdf_drop_rules(name text DEFAULT NULL, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_rules IS 'removes a rule, or all for null, with what they inferred; returns how many';

CREATE FUNCTION rdf_rules(builtin boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (name text, level text, rule text) LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_rules IS 'a store''s own rules and, if asked for, those of its inference level';

CREATE FUNCTION rdf_why(subject rdf_term, predicate rdf_term, object rdf_term, store text DEFAULT NULL)
    RETURNS TABLE (step integer, depth integer, subject rdf_uri, predicate rdf_uri, object rdf_term,
                   rule text, premises integer[])
    LANGUAGE c STABLE ROWS 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_why IS 'derives a triple from asserted ones, a row for each step; no rows if it does not hold';

CREATE FUNCTION rdf_rule_builtin(name text, VARIADIC inputs rdf_term[]) RETURNS rdf_term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_rule_builtin IS 'evaluates a built-in for the queries that apply rules; null if it fails';

CREATE FUNCTION rdf_map_import(uri text, path text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_map_import IS 'names the server file that owl:imports of a URI loads; a null path forgets it';

