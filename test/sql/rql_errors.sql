SET rqlstore.store = rql_errors;
\i test/museum.psql
-- The caret points into the RQL, however the SQL quotes it.
SELECT * FROM rql('select X from Paintr{X}');
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM rql('select "é''", X form Painter{X}');
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM rql($q$select Y from Painter{X}$q$);
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM rql(E'select X\nfrom Painter{X} where');
SELECT * FROM rql_rows('select X from Painter{X}.lastname{N}') AS t(x text);
SELECT * FROM rql(lower('count(PAINTER)'));
SELECT * FROM rql('');
SELECT * FROM rql('"open');
SELECT * FROM rql('ns:Painter');
SELECT added FROM rdf_load_text('<http://other.example/a> a <http://other.example/Painter> .', format => 'turtle');
SELECT * FROM rql('Painter');
\echo :LAST_ERROR_SQLSTATE

-- What can never be right is refused before anything runs.
SELECT * FROM rql('Artist + 1');
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM rql('subPropertyOf(Artist)');
SELECT * FROM rql('subPropertyOf(range(creates))');
SELECT * FROM rql('Artist union creates');
SELECT * FROM rql('select X from {X}Artist{Y}');
SELECT * FROM rql('select X from Artist{X} where X = "Picasso"');
SELECT * FROM rql('select X from Artist{X} where 1');
SELECT * FROM rql('select X, count(Y) from {X}creates{Y} group by Y');
SELECT * FROM rql('select X from {X}born{B} where B > 2000-02-30');
SELECT * FROM rql('sql:no_such_function(1)');
SELECT * FROM rql('upper("a")');

-- Limits are met quickly, and long flat queries are within them.
\set VERBOSITY terse
SELECT count(*) FROM rql(repeat('(', 100000) || '1' || repeat(')', 100000));
SELECT count(*) FROM rql(repeat('not ', 100000) || 'true');
SELECT count(*) FROM rql('1' || repeat(' + 1', 1000));
SELECT count(*) FROM rql(repeat(' ', 2000000) || '1');
SELECT count(*) FROM rql('select X from Artist{X}' || repeat(', Artist{X}', 200));
SELECT count(*) FROM rql('select X from {X}year{Y} where Y = 0' || repeat(' or Y = 1635', 5000));
SELECT count(*) FROM rql('Cubist' || repeat(' union Flemish', 500));
SET statement_timeout = '200ms';
SELECT count(*) FROM rql('select A from {A}@P{B}, {C}@Q{D}, {E}@R{F}, {G}@S{H}, {I}@T{J}, {K}@U{L}');
RESET statement_timeout;
SELECT rdf_drop_store();
