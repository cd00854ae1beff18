#!/usr/bin/perl
# A dump restores into a new cluster with the same answers, views over rql() included, and takes further loads.
use strict;
use warnings;

use Cwd qw(abs_path);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $museum = abs_path('examples/museum');

# With three tables, most classes and properties share one.
my %table_limit = (rdf => 300, few => 3);
my @stores = sort keys %table_limit;

my @queries = (
    q{SELECT * FROM painters},
    q{SELECT * FROM rql('Artist')},
    q{SELECT * FROM rql('subClassOf(Artist)')},
    q{SELECT * FROM rql('select X, @P, Y from {X}@P{Y}')},
    q{SELECT * FROM rql('select X, $C from $C{X}')},
    q{SELECT * FROM rql('select X, Y from {X}art:year{Y} where Y > 1900')},
    q{SELECT * FROM rql('select X from {X}last_name{N} where N = "Rodin"')},
    q{SELECT * FROM rdf_triples()},
);

my $more = <<'END';
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix art: <http://example.org/schema#> .
@prefix ex: <http://example.org/> .
art:Impressionist rdfs:subClassOf art:Painter .
ex:monet a art:Impressionist ; art:last_name "Monet" .
ex:rodin art:last_name "Rodin" .
END

sub new_cluster {
    my ($name) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
    $node->start;
    return $node;
}

# The sorted rows, from a new connection in which the store is the default one.
sub rows {
    my ($node, $database, $store, $sql) = @_;
    local $ENV{PGOPTIONS} = "-c rqlstore.store=$store -c search_path=${store}_views,public";
    return [ sort split /\n/, $node->safe_psql($database, $sql) ];
}

my $source = new_cluster('source');
$source->safe_psql('postgres', 'CREATE EXTENSION rqlstore');
for my $store (@stores) {
    rows($source, 'postgres', $store, <<"END");
SELECT rdf_create_store('$store', table_limit => $table_limit{$store});
SELECT rdf_load('$museum');
CREATE SCHEMA ${store}_views;
CREATE VIEW painters AS SELECT * FROM rql('select N from Painter{X}.last_name{N}');
END
}

my $target = new_cluster('target');
my $folder = PostgreSQL::Test::Utils::tempdir;
my %restore = (
    plain => [ 'psql', '-X', '--set=ON_ERROR_STOP=1', '--file' ],
    custom => [ 'pg_restore', '--exit-on-error', '--jobs=2' ],
);

for my $format (sort keys %restore) {
    my $dump = "$folder/$format";
    $source->command_ok([ 'pg_dump', "--format=$format", "--file=$dump", 'postgres' ], "$format: dumps");
    $target->safe_psql('postgres', "CREATE DATABASE $format");
    $target->command_ok([ @{ $restore{$format} }, $dump, "--dbname=$format" ], "$format: restores");

    for my $store (@stores) {
        my $restored = sub { rows($target, $format, $store, @_) };
        for my $query (@queries) {
            my $expected = rows($source, 'postgres', $store, $query);
            ok(scalar @{$expected}, "$format, $store: has rows: $query");
            is_deeply($restored->($query), $expected, "$format, $store: same rows: $query");
        }
        is_deeply($restored->("SELECT added, duplicates FROM rdf_load_text('$more', format => 'turtle')"),
            ['3|1'], "$format, $store: a further load knows what is already there");
        is_deeply(
            $restored->('SELECT * FROM painters'),
            [ 'Buonarroti', 'Gris', 'Monet', 'Picasso', 'Rubens', 'van Rijn' ],
            "$format, $store: the view sees the new class");
    }
    is($target->safe_psql($format, 'SELECT count(DISTINCT uri) FROM rdf."Artist"'),
        8, "$format: the new class's table inherits");
}

done_testing();
