\pset format unaligned
\pset tuples_only on
-- Seeded changes to data and schema, mirrored in a plain table. After each round the store must hold the same
-- quads, show the same extents in its tables, and pass the integrity check.
CREATE TEMP TABLE model (s rdf_term, p rdf_term, o rdf_term, g text, UNIQUE (s, p, o, g));
CREATE FUNCTION pg_temp.pick(prefix text, choices integer) RETURNS text RETURN prefix || floor(random() * choices);
CREATE TEMP VIEW random_quad AS
SELECT s::rdf_term, replace(replace(p, 'rdfs:', 'http://www.w3.org/2000/01/rdf-schema#'), 'rdf:', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#')::rdf_term AS p,
       replace(o, 'rdfs:', 'http://www.w3.org/2000/01/rdf-schema#')::rdf_term AS o, (ARRAY['', 'ex:g1', 'ex:g2'])[1 + floor(random() * 3)] AS g
FROM (VALUES
    (4, pg_temp.pick('ex:C', 9), 'rdfs:subClassOf', pg_temp.pick('ex:C', 9)),
    (2, pg_temp.pick('ex:p', 6), 'rdfs:subPropertyOf', pg_temp.pick('ex:p', 6)),
    (1, pg_temp.pick('ex:p', 6), 'rdfs:domain', pg_temp.pick('ex:C', 9)),
    (1, pg_temp.pick('ex:p', 6), 'rdfs:range', pg_temp.pick('ex:C', 9)),
    (0.3, pg_temp.pick('ex:C', 9), 'rdfs:subClassOf', 'rdfs:Class'),
    (0.3, pg_temp.pick('ex:C', 9), 'rdfs:subClassOf', 'rdfs:Datatype'),
    (1, pg_temp.pick('ex:C', 9), 'rdf:type', 'rdfs:Class'),
    (5, pg_temp.pick('ex:r', 6), 'rdf:type', pg_temp.pick('ex:C', 9)),
    (3, pg_temp.pick('ex:r', 6), pg_temp.pick('ex:p', 6), pg_temp.pick('_:b', 3)),
    (3, pg_temp.pick('_:b', 3), pg_temp.pick('ex:p', 6), pg_temp.pick('', 3))) AS t(weight, s, p, o)
ORDER BY -ln(1 - random()) / weight LIMIT 1;
CREATE TEMP VIEW stored AS SELECT subject::rdf_term, predicate::rdf_term, object, graph FROM rdf_graphs, rdf_triples(graph => graph);
CREATE TEMP VIEW extents AS
WITH RECURSIVE member (s, class) AS (
    SELECT s, o FROM model WHERE p::text LIKE '%#type'
    UNION SELECT member.s, o FROM member JOIN model ON model.s = class AND p::text LIKE '%#subClassOf')
SELECT class::text, count(*) FROM member GROUP BY 1;

CREATE PROCEDURE pg_temp.change(table_limit integer, rounds integer, level text DEFAULT 'hierarchy') LANGUAGE plpgsql AS $$
DECLARE
    q model;
    c record;
    wrong text;
    seen bigint;
BEGIN
    PERFORM setseed(table_limit / 1000.0), rdf_create_store(table_limit => table_limit), rdf_set_inference(level);
    FOR round IN 1..rounds LOOP
        FOR step IN 1..8 LOOP
            SELECT * INTO q FROM random_quad;
            IF random() < 0.7 THEN
                INSERT INTO model VALUES (q.*) ON CONFLICT DO NOTHING;
                ASSERT rdf_add(q.s, q.p, q.o, q.g) = FOUND::int;
            ELSE
                q := (CASE WHEN random() < 0.5 THEN q.s END, CASE WHEN random() < 0.6 THEN q.p END,
                      CASE WHEN random() < 0.5 THEN q.o END, CASE WHEN random() < 0.6 THEN q.g END);
                DELETE FROM model WHERE (s = q.s AND p = q.p AND o = q.o AND g = q.g) IS NOT FALSE;
                GET DIAGNOSTICS seen = ROW_COUNT;
                ASSERT rdf_remove(q.s, q.p, q.o, q.g) = seen;
            END IF;
        END LOOP;
        IF round % 10 = 0 THEN PERFORM rdf_maintain(); END IF;
        IF round % 2 = 0 THEN COMMIT; END IF;
        SELECT string_agg(message, '; ') INTO wrong FROM rdf_check();
        ASSERT wrong IS NULL, format('round %s: %s', round, wrong);
        ASSERT NOT EXISTS ((TABLE model EXCEPT ALL TABLE stored) UNION ALL (TABLE stored EXCEPT ALL TABLE model));
        FOR c IN SELECT uri, table_name, instances, coalesce(count, 0) AS count FROM rdf_classes LEFT JOIN extents ON class = uri::text LOOP
            ASSERT c.instances = c.count OR level <> 'hierarchy', format('round %s: the extent of %s', round, c.uri);
            CONTINUE WHEN c.table_name IS NULL;
            EXECUTE format('SELECT count(DISTINCT id) FROM %s', c.table_name) INTO seen;
            ASSERT seen = c.instances, format('round %s: the table %s', round, c.table_name);
        END LOOP;
    END LOOP;
    PERFORM rdf_drop_store();
    DELETE FROM model;
END $$;
CALL pg_temp.change(0, 10);
CALL pg_temp.change(5, 30);
CALL pg_temp.change(9, 30);
CALL pg_temp.change(300, 20);
CALL pg_temp.change(12, 15, 'rdfs');
