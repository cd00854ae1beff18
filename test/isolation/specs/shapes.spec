# Two transactions cannot together commit a violation that neither makes alone.

setup {
    DO $$BEGIN
        PERFORM rdf_load_text('@prefix : <ex:> . :goya a :Painter . :dali a :Painter . :maja :by :dali . :saturn :by :dali .');
        PERFORM rdf_load_text('@prefix sh: <http://www.w3.org/ns/shacl#> .
            <ex:Work> sh:targetSubjectsOf <ex:by> ; sh:property [ sh:path <ex:by> ; sh:class <ex:Painter> ] .', graph => 'ex:shapes');
        PERFORM rdf_set_writers('concurrent');
        PERFORM shacl_enforce('ex:shapes');
    END$$;
}
teardown { SET client_min_messages = warning; DROP SCHEMA rdf CASCADE; }

session one
step begin1 { BEGIN; }
step refer1 { SELECT rdf_add('ex:maja', 'ex:by', 'ex:goya'); }
step commit1 { COMMIT; }
step left { SELECT count(*) FROM shacl_validate('ex:shapes'); }

session two
step begin2 { BEGIN; }
step repeatable2 { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step remove2 { SELECT rdf_remove('ex:goya', NULL, NULL); }
step commit2 { COMMIT; }

permutation begin1 begin2 refer1 remove2 commit1 commit2 left
permutation begin1 begin2 refer1 remove2 commit2 commit1 left
permutation begin1 repeatable2 refer1 remove2 commit1 commit2 left
