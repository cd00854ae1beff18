# Writers queue. None loses a triple or gives a term a second id, and one whose snapshot is too old is told so.

setup { DO $$BEGIN PERFORM rdf_add('ex:goya', 'ex:name', '"Goya"'); END$$; }
teardown { SET client_min_messages = warning; DROP SCHEMA IF EXISTS rdf, other CASCADE; }

session one
step begin1 { BEGIN; }
step save1 { SAVEPOINT start; }
step add1 { SELECT rdf_add('ex:rodin', 'ex:sculpts', 'ex:thinker'); }
step remove1 { SELECT rdf_remove('ex:goya'); }
step maintain1 { SELECT resources_freed FROM rdf_maintain(); }
step other1 { SELECT rdf_add('ex:a', 'ex:b', 'ex:c', store => 'other'); }
step grant1 { SELECT rdf_grant('pg_monitor'); }
step drop1 { SELECT rdf_drop_store(); }
step undo1 { ROLLBACK TO start; }
step commit1 { COMMIT; }
step rollback1 { ROLLBACK; }

session two
step repeatable2 { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM rdf_triples(); }
step serializable2 { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM rdf_triples(); }
step same2 { SELECT rdf_add('ex:rodin', 'ex:sculpts', 'ex:thinker'); }
step add2 { SELECT rdf_add('ex:goya', 'ex:admires', 'ex:rodin'); }
step remove2 { SELECT rdf_remove('ex:rodin'); }
step other2 { SELECT rdf_add('ex:a', 'ex:b', 'ex:d', store => 'other'); }
step commit2 { COMMIT; }
step granted { SELECT has_table_privilege('pg_monitor', 'rdf.admires', 'SELECT'); }
step check { SELECT store, triples, resources, (SELECT count(*) FROM rdf_check(store)) AS problems FROM rdf_stores ORDER BY 1; }

permutation begin1 add1 same2 commit1 check
permutation begin1 add1 add2 commit1 check
permutation begin1 add1 same2 rollback1 check
permutation begin1 save1 add1 same2 undo1 add1 commit1 check
permutation begin1 add1 remove2 commit1 check

permutation repeatable2 add1 same2 commit2 check
permutation serializable2 begin1 add1 same2 commit1 commit2 check
permutation repeatable2 begin1 add1 same2 rollback1 commit2 check

# The waiting writer needs an id that is being freed.
permutation begin1 remove1 maintain1 add2 commit1 check
permutation begin1 grant1 add2 commit1 granted

# Two first writes make one store, and stores do not wait for each other.
permutation begin1 other1 other2 commit1 check
permutation begin1 add1 other2 commit1 check

# The store is dropped under a writer that waits for it.
permutation begin1 add1 add2 drop1 commit1 check
permutation begin1 add1 remove2 drop1 commit1 check
