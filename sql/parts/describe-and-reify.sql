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

