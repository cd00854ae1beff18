# Concurrent writers wait for each other only over a subject, a new resource or the catalogue.

setup {
    -- A step cannot have braces.
    CREATE FUNCTION braced(text) RETURNS text RETURN translate($1, '[]', chr(123) || chr(125));
    CREATE FUNCTION change(text, OUT added bigint, OUT removed bigint) RETURN sparql_update('PREFIX : <ex:> ' || braced($1));
    DO $$BEGIN
        PERFORM rdf_load_text('@prefix : <ex:> . :goya a :Painter ; :name "Goya" ; :works 1 ; :admires :dali .
            :dali a :Painter ; :name "Dali" ; :works 1 . :rodin a :Sculptor ; :name "Rodin" ; :tool "chisel" .
            :claudel a :Sculptor ; :tool "clay" .');
        PERFORM rdf_add('ex:dali', 'ex:name', '"Salvador"', 'ex:notes');
        PERFORM rdf_set_writers('concurrent');
    END$$;
}
teardown { SET client_min_messages = warning; DROP SCHEMA IF EXISTS rdf CASCADE; DROP FUNCTION change, braced; }

session one
step begin1 { BEGIN; }
step serializable1 { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step save1 { SAVEPOINT start; }
step name1 { SELECT rdf_add('ex:goya', 'ex:name', '"Francisco"'); }
step new1 { SELECT rdf_add('ex:goya', 'ex:admires', 'ex:miro'); }
step subject1 { SELECT rdf_add('ex:klee', 'ex:name', '"Klee"'); }
step count1 { SELECT * FROM change('DELETE [ :goya :works ?n ] INSERT [ :goya :works ?m ] WHERE [ :goya :works ?n BIND(?n + 1 AS ?m) ]'); }
step first1 { SELECT * FROM change('INSERT [ :klee :works 1 ] WHERE [ FILTER NOT EXISTS [ :klee :works ?n ] ]'); }
step skew1 { SELECT * FROM change('DELETE [ :goya :works 1 ] WHERE [ :dali :works 1 ]'); }
step poet1 { SELECT * FROM change('INSERT DATA [ :goya a :Poet ]'); }
step potter1 { SELECT * FROM change('INSERT DATA [ :goya a :Potter ]'); }
step below1 { SELECT * FROM change('INSERT DATA [ :Cubist rdfs:subClassOf :Painter . :goya a :Cubist ]'); }
step painter1 { SELECT * FROM change('INSERT DATA [ :klee a :Painter ]'); }
step tool1 { SELECT rdf_remove('ex:rodin', 'ex:tool'); }
step note1 { SELECT rdf_add('ex:goya', 'ex:name', '"Paco"', 'ex:notes'); }
step undo1 { ROLLBACK TO start; }
step commit1 { COMMIT; }
step rollback1 { ROLLBACK; }

session two
step begin2 { BEGIN; }
step repeatable2 { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM rdf_triples(); }
step serializable2 { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step other2 { SELECT rdf_add('ex:dali', 'ex:admires', 'ex:goya'); }
step subject2 { SELECT rdf_add('ex:arp', 'ex:name', '"Arp"'); }
step same2 { SELECT rdf_add('ex:goya', 'ex:name', '"Francisco"'); }
step new2 { SELECT rdf_add('ex:dali', 'ex:admires', 'ex:miro'); }
step count2 { SELECT * FROM rql_update(braced('replace works(X, N <- N + 1) from [X]works[N] where X = &ex:goya')); }
step first2 { SELECT * FROM change('INSERT [ :klee :works 2 ] WHERE [ FILTER NOT EXISTS [ :klee :works ?n ] ]'); }
step skew2 { SELECT * FROM change('DELETE [ :dali :works 1 ] WHERE [ :goya :works 1 ]'); }
step poet2 { SELECT * FROM change('INSERT DATA [ :dali a :Poet ]'); }
step potter2 { SELECT * FROM change('INSERT DATA [ :dali a :Potter ]'); }
step below2 { SELECT * FROM change('INSERT DATA [ :Cubist rdfs:subClassOf :Painter . :dali a :Cubist ]'); }
step cycle2 { SELECT * FROM change('INSERT DATA [ :Painter rdfs:subClassOf :Sculptor . :Sculptor rdfs:subClassOf :Painter ]'); }
step number2 { SELECT rdf_add('ex:dali', 'ex:name', '7'); }
step tool2 { SELECT rdf_remove('ex:claudel', 'ex:tool'); }
step unnote2 { SELECT rdf_clear('ex:notes'); }
step drop2 { SELECT * FROM sparql_update('DROP GRAPH <ex:notes>'); }
step maintain2 { SELECT resources_freed FROM rdf_maintain(); }
step serial2 { SELECT rdf_set_writers('serial'); }
step rdfs2 { SELECT rdf_set_inference('rdfs'); }
step commit2 { COMMIT; }
step works { SELECT * FROM rdf_triples(predicate => 'ex:works') ORDER BY 1, 3; }
step painters { SELECT * FROM rql('Painter') ORDER BY 1; }
step tools { SELECT count(*) FROM rdf_properties WHERE name = 'tool'; }
step graphs { SELECT graph, triples FROM rdf_graphs WHERE graph <> ''; }
step indexes { SELECT count(*) FROM pg_indexes WHERE tablename = 'name' AND indexdef ~ 'number_key'; }
step check { SELECT triples, resources, (SELECT count(*) FROM rdf_check()) AS problems FROM rdf_stores; }

# Other subjects do not wait, not even where one is the other's object.
permutation begin1 name1 subject1 other2 subject2 commit1 check

# A triple has one row, and a URI one id.
permutation begin1 name1 same2 commit1 check
permutation begin1 name1 same2 rollback1 check
permutation begin1 new1 new2 commit1 check
permutation begin1 new1 new2 rollback1 check
permutation begin1 save1 new1 new2 undo1 new1 commit1 check

# READ COMMITTED looks again at a subject that it has waited for.
permutation begin1 count1 count2 commit1 works
permutation begin1 first1 first2 commit1 works

# REPEATABLE READ fails over a subject or a new resource, and over nothing else.
permutation repeatable2 count1 count2 commit2 works
permutation repeatable2 new1 new2 commit2 check
permutation repeatable2 begin1 count1 count2 rollback1 commit2 works
permutation repeatable2 name1 other2 commit2 check
# It cannot move rows that it does not see.
permutation repeatable2 painter1 cycle2 commit2 check

# SERIALIZABLE refuses write skew, and lets blind writes pass.
permutation serializable1 serializable2 skew1 skew2 commit1 commit2 works
permutation serializable1 serializable2 subject1 subject2 name1 other2 commit1 commit2 check

# New classes, after both have written.
permutation begin1 begin2 name1 other2 poet1 poet2 commit1 commit2 check
permutation begin1 begin2 name1 other2 poet1 potter2 potter1 commit1 poet2 commit2 check
permutation begin1 begin2 name1 other2 below1 below2 commit1 commit2 check
permutation begin1 poet1 other2 poet2 rollback1 check

# Rows move only once the others have ended.
permutation begin1 painter1 cycle2 commit1 painters check
permutation begin1 begin2 painter1 other2 cycle2 commit1 commit2 painters check

# An index waits for a commit at which nobody else is writing.
permutation begin1 name1 number2 indexes commit1 indexes other2 indexes check

# The last commit forgets what has lost all its triples. If others are writing then, maintenance does.
permutation begin1 begin2 tool1 tool2 commit1 commit2 tools check
permutation begin1 name1 begin2 tool2 commit2 tool1 begin2 other2 commit1 commit2 tools check maintain2 tools check
permutation begin1 note1 unnote2 commit1 graphs check
permutation unnote2 graphs
permutation begin1 note1 drop2 commit1 graphs check

# These end the sharing.
permutation begin1 name1 serial2 commit1 begin1 subject1 other2 commit1 check
permutation rdfs2 begin1 name1 other2 commit1
