\pset format unaligned
\set prefixes '@prefix : <ex:> . @prefix sh: <http://www.w3.org/ns/shacl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . '
SELECT triples FROM rdf_load_text(:'prefixes' || ':goya a :Painter ; :name "Goya" ; :born 1746 ; :admires :dali .
    :dali a :Painter ; :born "1904" ; :admires :goya .');
SELECT triples FROM rdf_load_text(:'prefixes' || ':PainterShape sh:targetClass :Painter ;
    sh:property [ sh:path :name ; sh:minCount 1 ], [ sh:path :born ; sh:datatype xsd:integer ],
                [ sh:path :admires ; sh:node :PainterShape ] .
    :Death sh:targetClass :Painter ; sh:path :died ; sh:minCount 1 ; sh:severity sh:Warning ; sh:message "no year of death" .', graph => 'ex:shapes');
SELECT focus, path, value, severity, component, message FROM shacl_validate('ex:shapes') ORDER BY 1, 2;
SELECT shacl_report_text(:'prefixes' || ':S sh:targetNode :goya ; sh:class :Poet .');

-- What cannot be checked is an error.
SELECT * FROM shacl_validate('ex:missing');
SELECT * FROM shacl_validate('ex:shapes', 'ex:missing');
SELECT * FROM shacl_validate(NULL);
SELECT * FROM shacl_validate_text('<ex:a> <ex:b> <ex:c> .');
SELECT * FROM shacl_validate_text(:'prefixes' || ':S sh:targetNode :goya ; sh:property [ sh:path :name ; sh:minCount "one" ] .');
SELECT * FROM shacl_validate_text(:'prefixes' || ':S sh:targetNode :goya ; sh:path _:p . _:p sh:inversePath _:p .');
SELECT * FROM shacl_validate_text(:'prefixes' || ':S sh:targetNode :goya ; sh:pattern "(" .');
SELECT * FROM shacl_validate_text(:'prefixes' || ':S sh:targetNode :goya ; sh:in :nothing .');
SELECT * FROM shacl_validate_text(:'prefixes' || ':S sh:targetNode :goya ; sh:sparql [ sh:select "SELEC" ] .');

-- A store with violations cannot begin to enforce. Warnings pass.
SELECT shacl_enforce('ex:shapes');
SELECT * FROM sparql_update('PREFIX : <ex:> DELETE DATA { :dali :born "1904" } ; INSERT DATA { :dali :born 1904 ; :name "Dali" }');
SELECT shacl_enforce('ex:shapes');
SELECT triples FROM rdf_load_text('<ex:klee> a <ex:Painter> .');
SELECT rdf_remove('ex:dali', 'ex:name', NULL);
BEGIN;
SELECT rdf_remove('ex:dali', 'ex:name', NULL);
SELECT rdf_add('ex:dali', 'ex:name', '"Salvador"');
SAVEPOINT mended;
SELECT rdf_remove('ex:goya', 'ex:name', NULL);
ROLLBACK TO mended;
COMMIT;
SELECT subject, object FROM rdf_triples(NULL, 'ex:name') ORDER BY 1;

-- The shapes are the owner's.
CREATE ROLE regress_shacl_writer;
SELECT rdf_grant('regress_shacl_writer', 'write');
SET ROLE regress_shacl_writer;
SELECT shacl_enforce(NULL);
SELECT rdf_clear('ex:shapes');
SELECT * FROM sparql_update('INSERT DATA { GRAPH <ex:shapes> { <ex:PainterShape> <http://www.w3.org/ns/shacl#deactivated> true } }');
SELECT rdf_remove('ex:PainterShape', NULL, NULL);
SELECT rdf_add('ex:goya', 'ex:born', '"long ago"');
SELECT rdf_add('ex:goya', 'ex:name', '"Francisco"');
RESET ROLE;
SELECT triples FROM rdf_load_text(:'prefixes' || ':Name sh:targetClass :Painter ; sh:path :name ; sh:maxCount 1 .', graph => 'ex:shapes');
SELECT rdf_clear('ex:shapes');
SELECT shacl_enforce(NULL);
SELECT rdf_remove('ex:dali', 'ex:name', NULL);

SET client_min_messages = warning;
DROP SCHEMA rdf CASCADE;
DROP ROLE regress_shacl_writer;
