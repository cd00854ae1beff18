\pset format unaligned
\pset tuples_only on
\pset null NULL
SET rqlstore.store = undone;
SELECT rdf_add('e:a', 'e:p', '1');

-- lastval() stays the application's
CREATE TEMP TABLE app (id serial);
INSERT INTO app DEFAULT VALUES;
SELECT added FROM rdf_load_text('<e:b> <e:q> <e:c> .');
SELECT lastval();

-- No cache outlasts a rollback, or rdf_maintain.
BEGIN;
SAVEPOINT s;
SELECT rdf_add('e:gone', 'e:p', '1');
SELECT rdf_id_of('undone._resources', 'e:gone') AS id \gset
SELECT rdf_uri_of('undone._resources', :id);
ROLLBACK TO s;
SELECT rdf_uri_of('undone._resources', :id);
SELECT rdf_add('e:gone', 'e:p', '1');
SELECT rdf_id_of('undone._resources', 'e:gone') AS id \gset
SELECT rdf_uri_of('undone._resources', :id);
ROLLBACK;
SELECT rdf_uri_of('undone._resources', :id);
SELECT rdf_id_of('undone._resources', 'e:c') AS id \gset
SELECT rdf_uri_of('undone._resources', :id), rdf_remove('e:b'), (rdf_maintain()).resources_freed;
SELECT rdf_uri_of('undone._resources', :id);

-- A transaction that has become read-only leaves an emptied table to the next write.
BEGIN;
SELECT rdf_remove(NULL, 'e:p');
SET TRANSACTION READ ONLY;
COMMIT;
SELECT to_regclass('undone.p');
SELECT rdf_add('e:a', 'e:r', '1');
SELECT to_regclass('undone.p');
SELECT rdf_drop_store();
