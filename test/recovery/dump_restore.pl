#!/usr/bin/perl
# A dump restores into a new cluster with the same answers, views and grants included, and takes further loads.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stores qw(new_cluster load_museum answers is_healthy $PREFIXES);
use Test::More;

# With three tables, most classes and properties share one.
my %table_limit = (rdf => 300, few => 3);
my @stores = sort keys %table_limit;
my $more = "$PREFIXES art:Impressionist rdfs:subClassOf art:Painter . ex:rodin art:last_name \"Rodin\" ."
  . ' ex:monet a art:Impressionist ; art:last_name "Monet" .';

my $source = new_cluster('source');
my $target = new_cluster('target');
$_->safe_psql('postgres', 'CREATE ROLE reader') for $source, $target;
for my $store (@stores) {
    load_museum($source, $store, $table_limit{$store});
    # Links are made out of the order of the tables, with two parents and in a cycle.
    $source->safe_psql('postgres', <<"END");
SET rqlstore.store = $store;
SELECT rdf_load_text('$PREFIXES art:Artist rdfs:subClassOf art:Person, art:Maker . art:Maker rdfs:subClassOf art:Artist .');
SELECT rdf_grant('reader');
CREATE VIEW ${store}_painters AS SELECT * FROM rql('select N from Painter{X}.last_name{N}');
CREATE MATERIALIZED VIEW ${store}_count AS SELECT * FROM rql('count(Person)');
GRANT SELECT ON ${store}_painters TO reader;
END
}
my %expected = map { $_ => answers($source, 'postgres', $_) } @stores;

sub check_restored {
    my ($name, $database) = @_;
    for my $store (@stores) {
        my $run = sub { $target->safe_psql($database, "SET rqlstore.store = $store; @_") };
        is_deeply(answers($target, $database, $store), $expected{$store}, "$name, $store: same answers");
        is($run->("TABLE ${store}_count"), 7, "$name, $store: the materialized view is filled");
        is($run->("SELECT added, duplicates FROM rdf_load_text('$more')"),
            '3|1', "$name, $store: a further load knows what is already there");
        is( $run->("SET ROLE reader; SELECT string_agg(n, ', ' ORDER BY n) FROM ${store}_painters"),
            'Buonarroti, Gris, Monet, Picasso, Rubens, van Rijn',
            "$name, $store: a reader sees the new class through the view");
    }
    is($target->safe_psql($database, 'SELECT count(DISTINCT uri) FROM rdf."Person"'),
        8, "$name: the new class's table inherits");
    is_healthy($target, $database, $name);
    return;
}

my $folder = PostgreSQL::Test::Utils::tempdir;
my @psql = ('psql', '-X', '--quiet', '--set=ON_ERROR_STOP=1', '--file');
my @pg_restore = ('pg_restore', '--exit-on-error');
for my $case ([ plain => [], \@psql ], [ custom => [], \@pg_restore ],
    [ directory => ['--jobs=2'], [ @pg_restore, '--jobs=3' ] ])
{
    my ($format, $options, $restore) = @{$case};
    $source->command_ok([ 'pg_dump', "--format=$format", @{$options}, "--file=$folder/$format", 'postgres' ],
        "$format: dumps");
    $target->safe_psql('postgres', "CREATE DATABASE $format");
    $target->command_ok([ @{$restore}, "$folder/$format", "--dbname=$format" ], "$format: restores");
    check_restored($format, $format);
}

# --clean drops only the tables that the dump has, so one that was made since is in the way.
$target->safe_psql('custom', 'SELECT rdf_remove(subject, predicate, object) FROM rdf_triples() '
      . q{WHERE 'http://example.org/schema#Impressionist' IN (subject::text, object::text) OR subject::text LIKE '%monet'});
my $session = $target->background_psql('custom');
my $painters = 'SELECT count(*) FROM few_painters';
is($session->query_safe($painters), 6, 'a connection has a plan for the newer store');
$target->command_ok([ @pg_restore, '--clean', '--single-transaction', "$folder/custom", '--dbname=custom' ],
    '--clean: restores');
is($session->query_safe($painters), 5, '--clean: that connection sees the restored one');
$session->quit;
check_restored('--clean', 'custom');

$source->command_ok([ 'pg_dump', '--schema=few', '--role=reader', "--file=$folder/one", 'postgres' ],
    '-n: a reader dumps one store');
$target->safe_psql('postgres', 'CREATE EXTENSION rqlstore');
$target->command_ok([ @psql, "$folder/one", '--dbname=postgres' ], '-n: restores');
$target->safe_psql('postgres', 'ALTER SCHEMA few RENAME TO renamed');
is($target->safe_psql('postgres', 'SELECT store FROM rdf_stores'), 'renamed', '-n: only that store is there');
is_deeply(answers($target, 'postgres', 'renamed'), $expected{few}, '-n: same answers under a new name');
is_healthy($target, 'postgres', '-n');

done_testing();
