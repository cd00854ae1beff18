# Readers see one snapshot and never wait, whatever a writer does to the data, the schema or the tables.

setup
{
    SELECT added FROM rdf_load_text('
        @prefix ex: <ex:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        ex:Painter rdfs:subClassOf ex:Artist . ex:goya a ex:Painter ; ex:name "Goya" .
        ex:rodin a ex:Sculptor ; ex:name "Rodin" .', graph => 'ex:doc');
}
setup
{
    CREATE VIEW seen AS SELECT
        (SELECT string_agg(x, ' ' ORDER BY x) FROM rql_rows('Artist') AS t(x text)) AS artists,
        (SELECT count(*) FROM rdf_triples()) AS triples, (SELECT count(*) FROM rdf_describe('ex:goya')) AS of_goya,
        (SELECT instances FROM rdf_classes WHERE name = 'Artist'), (SELECT count(*) FROM rdf_check()) AS problems;
    CREATE PROCEDURE load() LANGUAGE sql AS $$
        SELECT rdf_load_text('
            @prefix ex: <ex:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            ex:Sculptor rdfs:subClassOf ex:Artist . ex:Etcher rdfs:subClassOf ex:Artist .
            ex:callot a ex:Etcher ; ex:name "Callot" .', graph => 'ex:doc')$$;
}
teardown { DROP VIEW seen; DROP PROCEDURE load; DO $$BEGIN PERFORM rdf_drop_store(); END$$; }

session reader
setup { PREPARE artists AS SELECT * FROM rql('count(Artist)'); }
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1 AS started; }
step read { TABLE seen; }
step prepared { EXECUTE artists; }
step finish { COMMIT; }
teardown { DEALLOCATE artists; }

session writer
step begin { BEGIN; }
# Makes a link, tables and indexes.
step load { CALL load(); }
step clear { SELECT rdf_clear('ex:doc'); }
step flatten { SELECT * FROM rdf_maintain(table_limit => 0); }
step commit { COMMIT; }
step rollback { ROLLBACK; }
step write { SELECT rdf_add('ex:a', 'ex:name', '"A"'); }
step tables { SELECT to_regclass('rdf."Painter"') AS painters; }

permutation prepared begin load read prepared commit read prepared
permutation prepared read snapshot load read prepared finish prepared
permutation begin load prepared rollback prepared read

# A document is replaced. The table of a class that has gone stays until no snapshot needs it.
permutation begin clear read load prepared commit tables read prepared
permutation snapshot begin clear load commit tables read prepared finish write tables

permutation prepared begin flatten read prepared commit read prepared
permutation snapshot flatten read prepared finish read
