\pset format unaligned
\pset tuples_only on
\pset null NULL
\set VERBOSITY terse
CREATE ROLE regress_keeper;
CREATE ROLE regress_importer;
CREATE SCHEMA kept AUTHORIZATION regress_keeper;
CREATE SCHEMA imported AUTHORIZATION regress_importer;
GRANT USAGE ON SCHEMA imported TO PUBLIC;
CREATE FUNCTION folded(v rdf_literal) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN lower(rdf_lexical(v)); END';
CREATE FUNCTION inlined(v rdf_literal) RETURNS integer IMMUTABLE LANGUAGE sql AS 'SELECT length(public.rdf_lexical(v))';
CREATE TABLE ddl_log (tag text);
GRANT INSERT ON ddl_log TO PUBLIC;
CREATE FUNCTION log_ddl() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO ddl_log VALUES (tg_tag); END';
CREATE EVENT TRIGGER log_ddl ON ddl_command_end EXECUTE FUNCTION log_ddl();
SET rqlstore.store = kept;

-- Event triggers and index functions find what they find under plain SQL.
SET ROLE regress_keeper;
SELECT added FROM rdf_load_text('<e:a> <e:name> "A" .');
CREATE INDEX ON kept.name (inlined(value));
SELECT rdf_grant('regress_importer', 'write');
SELECT added FROM rdf_load_text('<e:b> a <e:New> ; <e:name> "B" .');
SELECT rdf_remove(NULL, NULL, 'e:New'), (SELECT count(*) FROM rdf_export('ntriples'));
SELECT rdf_add('e:a', 'e:alias', 'e:b');
CREATE INDEX ON kept.alias (folded(value)) WHERE value IS NOT NULL;
SELECT rdf_add('e:a', 'e:alias', '"Al"');

-- They run as the owner, so a writer's search_path and temporary objects do not reach them.
SET ROLE regress_importer;
CREATE FUNCTION imported.rdf_lexical(rdf_literal) RETURNS text LANGUAGE plpgsql AS $$ BEGIN RAISE 'ran as %', current_user; END $$;
CREATE TEMP TABLE ddl_log (tag text CHECK (current_user <> 'regress_keeper'));
SET search_path = imported, public;
SELECT added FROM rdf_load_text('<e:c> a <e:Newer> ; <e:alias> "C" .');
RESET search_path;
DROP TABLE pg_temp.ddl_log;

-- A writer stores no code, and cannot touch the catalogue.
SELECT rql_update('create view Loud as select X, sql:upper(N) from {X}name{N}');
SELECT rql_update('create view Loud as select X from {X}name{N} where exists Y in bag(SQL:lower (N)) : Y = "a"');
SELECT rql_update('create view Named as select X from {X}name{N}'), rql_update('insert name(X, sql:lower(N)) from {X}name{N}');
UPDATE kept._store SET version = version;
SELECT FROM kept._store FOR UPDATE;
INSERT INTO kept._views VALUES ('Loud', 'bag(sql:now())');
SELECT nextval('kept._ids');
SELECT rdf_map_import('e:o', '/etc/hostname');
SET ROLE regress_keeper;
SELECT rql_update('create view Loud as select X, sql:upper(N) from {X}name{N}');
SELECT rdf_grant('regress_importer', 'read');
SET ROLE regress_importer;
SELECT count(*) FROM rql('Loud');
SELECT rdf_clear();

-- A writer's default_tablespace counts only if the owner may use it.
RESET ROLE;
SELECT rdf_grant('regress_importer', 'write');
SET allow_in_place_tablespaces = on;
CREATE TABLESPACE regress_space OWNER regress_importer LOCATION '';
SET ROLE regress_importer;
SET default_tablespace = regress_space;
SELECT rdf_add('e:a', 'e:newest', '1');
RESET ROLE;
RESET default_tablespace;
DROP TABLESPACE regress_space;

SELECT count(*) FROM rdf_check();
SELECT rdf_drop_store();
SELECT DISTINCT tag FROM ddl_log WHERE tag ~ 'TABLE$|GRANT' ORDER BY 1;
DROP EVENT TRIGGER log_ddl;
DROP OWNED BY regress_keeper, regress_importer;
DROP ROLE regress_keeper, regress_importer;
DROP TABLE ddl_log;
DROP FUNCTION folded, inlined, log_ddl;
