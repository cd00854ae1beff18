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

