\pset format unaligned
\pset tuples_only on
\pset null NULL
SET rqlstore.store = cursors;
SELECT added FROM rdf_load_query($$SELECT 'e:s' || i, 'e:p', i FROM generate_series(1, 3000) i$$);
SELECT added FROM rdf_load_query($$SELECT 'e:p', 'http://www.w3.org/2000/01/rdf-schema#range', 'e:C'::rdf_uri$$);
CREATE TEMP TABLE calls (call text);
INSERT INTO calls VALUES ($$rdf_export('ntriples')$$), ('rdf_triples()'), ('rdf_validate()'), ($$rql('p')$$),
    ($$sparql('SELECT * { ?s <e:p> ?o }')$$), ($$rdql('SELECT * WHERE (?s <e:p> ?o)')$$);

-- Each function gives all its rows to a cursor that outlasts a savepoint and then its transaction.
\set ECHO none
SELECT 'BEGIN', format('DECLARE c %s CURSOR WITH HOLD FOR SELECT true FROM (SELECT %s) t', scroll, call), 'SAVEPOINT s', 'MOVE 5 IN c',
    'ROLLBACK TO s', 'MOVE 5 IN c', 'COMMIT', format($$DO 'DECLARE c refcursor := ''c''; n bigint; BEGIN
        MOVE FORWARD ALL IN c; GET DIAGNOSTICS n = ROW_COUNT; RAISE NOTICE ''%% rows of %s'', n + 10; END'$$,
        split_part(call, '(', 1)), 'CLOSE c'
FROM calls, unnest(ARRAY['SCROLL', 'NO SCROLL']) scroll \gexec
\set ECHO all

-- and to a loop that commits, or catches errors
DO $$ DECLARE call text; r record; n integer; BEGIN
    FOR call IN TABLE calls LOOP
        n := 0;
        FOR r IN EXECUTE 'SELECT ' || call LOOP
            n := n + 1;
            BEGIN PERFORM 1 / (n % 700); EXCEPTION WHEN division_by_zero THEN END;
            IF n % 1000 = 0 THEN COMMIT; END IF;
        END LOOP;
        RAISE NOTICE '% rows of %', n, split_part(call, '(', 1);
    END LOOP;
END $$;

-- A cursor keeps its snapshot, and shows no other cursor.
BEGIN;
DECLARE c CURSOR FOR SELECT rdf_triples(predicate => 'e:p');
MOVE 1 IN c;
SELECT name FROM pg_cursors;
SELECT rdf_remove(NULL, 'e:p');
MOVE ALL IN c;
\echo :ROW_COUNT
ROLLBACK;
SELECT rdf_drop_store();
