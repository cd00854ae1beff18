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

CREATE FUNCTION rdf_set_prefix(prefix text, uri text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_prefix IS 'gives a prefix its meaning in queries and exports, or removes it if uri is null';

CREATE FUNCTION rdf_set_default_graph(mode text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_default_graph IS 'makes SPARQL''s default graph the unnamed one, or the union of all';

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

CREATE FUNCTION rdf_index_text(property text DEFAULT NULL, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_index_text IS 'keeps a word index on a property and those below it, or on all if it is null';

CREATE FUNCTION rdf_drop_text_index(property text DEFAULT NULL, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_text_index IS 'drops the word index of a property, or all if it is null';

CREATE FUNCTION rdf_words(words text, language text DEFAULT NULL) RETURNS tsquery
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_words IS 'a search for words, for the right side of literal @@ search';

CREATE FUNCTION rdf_caseless(text rdf_term, relation text) RETURNS tsquery
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_caseless IS 'a search that finds at least the literals that are the text but for case';

CREATE FUNCTION rdf_has_words(term rdf_term, search tsquery) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_has_words IS 'whether a term is a literal that meets a search';

CREATE FUNCTION rdf_word_score(literal rdf_term, words text) RETURNS double precision
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_word_score IS 'how well a literal fits some words';

-- On rdf_term, the operator would compete with that of text for an rdf_uri.
CREATE FUNCTION rdf_literal_has_words(rdf_literal, tsquery) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME', 'rdf_has_words';
COMMENT ON FUNCTION rdf_literal_has_words IS 'implements the @@ operator';
CREATE OPERATOR @@ (
    LEFTARG = rdf_literal, RIGHTARG = tsquery, FUNCTION = rdf_literal_has_words, RESTRICT = contsel, JOIN = contjoinsel);

-- The index is that of a tsvector. Its functions are declared again for our type.
CREATE FUNCTION rdf_words_of_value(rdf_literal, internal, internal) RETURNS internal
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION rdf_words_of_search(rdf_literal, internal, smallint, internal, internal, internal, internal)
    RETURNS internal LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'gin_extract_tsquery';
CREATE FUNCTION rdf_words_consistent(internal, smallint, rdf_literal, integer, internal, internal, internal)
    RETURNS "char" LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'gin_tsquery_triconsistent';
COMMENT ON FUNCTION rdf_words_of_value IS 'GIN support for rdf_literal';
COMMENT ON FUNCTION rdf_words_of_search IS 'GIN support for rdf_literal';
COMMENT ON FUNCTION rdf_words_consistent IS 'GIN support for rdf_literal';
CREATE OPERATOR CLASS rdf_words_ops DEFAULT FOR TYPE rdf_literal USING gin AS
    OPERATOR 1 @@ (rdf_literal, tsquery),
    FUNCTION 1 pg_catalog.gin_cmp_tslexeme(text, text),
    FUNCTION 2 rdf_words_of_value(rdf_literal, internal, internal),
    FUNCTION 3 rdf_words_of_search(rdf_literal, internal, smallint, internal, internal, internal, internal),
    FUNCTION 5 pg_catalog.gin_cmp_prefix(text, text, smallint, internal),
    FUNCTION 6 rdf_words_consistent(internal, smallint, rdf_literal, integer, internal, internal, internal),
    STORAGE text;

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

COMMENT ON FUNCTION rql IS 'runs a query in RQL: a column for each variable, or a jsonb object a row';
COMMENT ON FUNCTION sparql IS 'runs a query in SPARQL: a column for each variable, or a jsonb object a row';
COMMENT ON FUNCTION rdql IS 'runs a query in RDQL: a column for each variable, or a jsonb object a row';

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

CREATE FUNCTION rdf_map_context(uri text, document text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_map_context(text, text, text) IS 'gives the JSON-LD context that a URL names; null forgets it';
CREATE FUNCTION rdf_map_context(uri text, document jsonb, store text DEFAULT NULL) RETURNS void
    LANGUAGE sql RETURN rdf_map_context(uri, document::text, store);
COMMENT ON FUNCTION rdf_map_context(text, jsonb, text) IS 'gives the JSON-LD context that a URL names';

CREATE FUNCTION rdf_load_json(
    document jsonb, store text DEFAULT NULL, base text DEFAULT NULL, graph text DEFAULT NULL,
    mode text DEFAULT 'tolerant', validate boolean DEFAULT false,
    OUT triples bigint, OUT added bigint, OUT duplicates bigint, OUT skipped bigint, OUT warnings bigint)
    LANGUAGE sql RETURN rdf_load_text(document::text, store, 'jsonld', base, graph, mode, validate);
COMMENT ON FUNCTION rdf_load_json IS 'loads a document of JSON-LD';

CREATE FUNCTION rdql_serialize(query rdf_query, format text DEFAULT NULL, params jsonb DEFAULT NULL, store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdql_serialize IS 'the rows of a query in RDQL or, in a format of RDF, the triples that it matches';

CREATE FUNCTION rdf_triples_by_value(
    subject rdf_term DEFAULT NULL, predicate rdf_term DEFAULT NULL, object rdf_term DEFAULT NULL,
    graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_triples_by_value IS 'as rdf_triples, but a literal matches all that have its value';

CREATE FUNCTION rdf_validate(profiles boolean, store text DEFAULT NULL)
    RETURNS TABLE (severity text, rule text, subject rdf_uri, predicate rdf_uri, object rdf_term, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_validate(boolean, text) IS 'also says which profiles of OWL 2 the store lies in';

CREATE FUNCTION rdf_set_writers(mode text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_writers IS 'makes a store''s writers take turns (serial) or work side by side (concurrent)';

CREATE FUNCTION rdf_create_store(store text, shard integer, shards integer, table_limit integer DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'rdf_create_shard';
COMMENT ON FUNCTION rdf_create_store(text, integer, integer, integer) IS
    'creates a store that keeps the schema, and the triples whose subject hashes to this one of several shards';

CREATE FUNCTION rdf_create_union(store text, members text[]) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_create_union IS 'creates a store that reads others as one: local ones, or server.store of postgres_fdw';

CREATE FUNCTION rdf_union_members(store text DEFAULT NULL) RETURNS TABLE (member text, is_remote boolean)
    LANGUAGE c STABLE ROWS 4 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_union_members IS 'the members of a union';

CREATE FUNCTION rdf_shard_of(subject rdf_term, shards integer) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_shard_of IS 'which of so many shards has a subject''s triples';

CREATE FUNCTION rdf_member_handler() RETURNS fdw_handler LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_member_handler IS 'internal: answers the requests of unions';
CREATE FOREIGN DATA WRAPPER rqlstore_member HANDLER rdf_member_handler;
COMMENT ON FOREIGN DATA WRAPPER rqlstore_member IS 'internal: answers the requests of unions';
CREATE SERVER rqlstore_member FOREIGN DATA WRAPPER rqlstore_member;
COMMENT ON SERVER rqlstore_member IS 'internal: answers the requests of unions';
CREATE FOREIGN TABLE rdf_member_answers (member text, store text, request text, inputs bytea, rows bytea)
    SERVER rqlstore_member;
COMMENT ON FOREIGN TABLE rdf_member_answers IS 'internal: a store''s answer to a union''s request, with the reader''s rights';
GRANT SELECT ON rdf_member_answers TO PUBLIC;

CREATE FUNCTION rdf_pack(VARIADIC inputs "any") RETURNS bytea LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_pack IS 'internal: the values that go with a request';

CREATE FUNCTION rdf_unpack_support(internal) RETURNS internal LANGUAGE c STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_unpack_support IS 'internal: estimates the rows of rdf_unpack';
CREATE FUNCTION rdf_unpack(answer bytea, expected integer) RETURNS SETOF record
    LANGUAGE c STABLE STRICT SUPPORT rdf_unpack_support AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_unpack IS 'internal: the rows of a member''s answer';

CREATE FUNCTION rdf_union_uri(id text) RETURNS rdf_uri LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_union_uri IS 'internal: a resource that a member has sent';

CREATE FUNCTION rdf_union_choose(uri rdf_uri, fallback rdf_uri, store text) RETURNS rdf_uri
    LANGUAGE c STABLE STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_union_choose IS 'internal: the URI, unless a union has only its fallback';

CREATE FUNCTION rdf_union_entries(of_classes boolean, store text)
    RETURNS TABLE (id text, name text, builtin boolean, parents text[], ancestors text[], kinds integer, meta boolean,
                   literal_type boolean, is_declared boolean, domains text[], ranges text[])
    LANGUAGE c STABLE STRICT ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_union_entries IS 'internal: the classes or properties of all the members of a union';

CREATE FUNCTION shacl_validate(shapes text, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS TABLE (focus rdf_term, path text, value rdf_term, severity rdf_uri, component rdf_uri, shape rdf_uri, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_validate IS 'a row for each way in which a graph, or all the others, breaks a graph of shapes';

CREATE FUNCTION shacl_validate_text(document text, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS TABLE (focus rdf_term, path text, value rdf_term, severity rdf_uri, component rdf_uri, shape rdf_uri, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_validate_text IS 'as shacl_validate, for the shapes of a document, which is not stored';

CREATE FUNCTION shacl_report(shapes text, graph text DEFAULT NULL, format text DEFAULT 'turtle', store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_report IS 'the results of shacl_validate as the W3C''s validation report';

CREATE FUNCTION shacl_report_text(
    document text, graph text DEFAULT NULL, format text DEFAULT 'turtle', store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_report_text IS 'as shacl_report, for the shapes of a document, which is not stored';

CREATE FUNCTION shacl_enforce(shapes text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_enforce IS 'refuses each commit that would leave a violation of a graph of shapes; null ends that';

CREATE FUNCTION shacl_has_failed(shape integer, node rdf_term) RETURNS boolean
    LANGUAGE c STABLE STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_has_failed IS 'internal: whether the running validation has found that a node fails a shape';
