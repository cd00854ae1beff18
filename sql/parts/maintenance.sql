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

