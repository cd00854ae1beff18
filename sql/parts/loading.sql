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

