-- These bodies are bound when they are created, and so work under any search_path.
DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_union', 'UNION', 'the triples that are in either of two graphs'),
            ('rdf_intersection', 'INTERSECT', 'the triples that are in both of two graphs'),
            ('rdf_difference', 'EXCEPT', 'the triples of one graph that are not in another')
        ) AS t(name, operator, comment)
    LOOP
        EXECUTE format($$
            CREATE FUNCTION %1$s(graph text, other_graph text, store text DEFAULT NULL)
                RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term) STABLE
            BEGIN ATOMIC
                SELECT * FROM rdf_triples(graph => graph, store => store)
                %2$s SELECT * FROM rdf_triples(graph => other_graph, store => store);
            END;
            COMMENT ON FUNCTION %1$s IS %3$L
        $$, f.name, f.operator, f.comment);
    END LOOP;
END
$do$;

CREATE FUNCTION rdf_describe(
    resource rdf_term, graph text DEFAULT NULL, inferred boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (subject rdf_uri, predicate rdf_uri, object rdf_term) STABLE ROWS 20
BEGIN ATOMIC
    WITH RECURSIVE description AS (
        SELECT * FROM rdf_triples(resource, NULL, NULL, graph, inferred, store) WHERE resource IS NOT NULL
        UNION
        SELECT t.* FROM description d, rdf_triples(d.object, NULL, NULL, graph, inferred, store) t
        WHERE rdf_is_blank(d.object))
    SELECT * FROM description;
END;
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
    RETURNS TABLE (reification rdf_uri, subject rdf_term, predicate rdf_term, object rdf_term) STABLE
BEGIN ATOMIC
    SELECT s.subject, s.object, p.object, o.object
    FROM rdf_triples(NULL, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#subject', $1, graph, false, store) s,
         rdf_triples(s.subject, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#predicate', $2, graph, false, store) p,
         rdf_triples(p.subject, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#object', $3, graph, false, store) o;
END;
COMMENT ON FUNCTION rdf_reifications IS 'the resources that reify the matching statements; null matches anything';

