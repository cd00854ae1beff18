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
