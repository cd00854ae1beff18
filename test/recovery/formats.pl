#!/usr/bin/perl
# A dump in any released storage format opens, answers, and takes changes. scripts/make-format-fixture makes them.
use strict;
use warnings;

use Stores qw(new_cluster is_healthy);
use Test::More;

my @cases = (
    [ 'Artist', 'callot durer goya' ],
    [ 'Etcher', 'callot durer' ],
    [ 'Painting', 'maja saturn' ],
    [ 'Busy', 'goya' ],
    [ 'select W from {W}by{A}', 'maja saturn' ],
    [ 'select X from {X}fact{F} where F = 1746', 'goya' ],
    [ 'select X from {X}fact{F} where F = "Goya" and X = &http://example.org/goya', 'goya' ],
);

my $node = new_cluster('main');
my @fixtures = glob 'test/recovery/formats/*.sql';
for my $fixture (@fixtures) {
    my ($format) = $fixture =~ /(\d+)[.]sql$/;
    my $database = "format_$format";
    my $names = sub {
        $node->safe_psql($database,
            "SELECT string_agg(DISTINCT rdf_local_name(x), ' ') FROM rql_rows('@_') AS t(x rdf_uri)");
    };
    $node->safe_psql('postgres', "CREATE DATABASE $database");
    $node->safe_psql($database, "CREATE EXTENSION rqlstore;\n\\i $fixture");
    is_healthy($node, $database, "format $format");
    is($names->($_->[0]), $_->[1], "format $format: $_->[0]") for @cases;
    is($node->safe_psql($database, q{SELECT count(*) FROM rdf_triples(graph => 'http://example.org/prado')}),
        3, "format $format: has its graph");

    $node->safe_psql($database, <<'END');
SELECT rdf_add('http://example.org/durer', 'http://example.org/paints', 'http://example.org/hare');
SELECT rdf_remove('http://example.org/Etcher'), rdf_clear('http://example.org/prado');
END
    is($names->('Artist') . ', ' . $names->('select W from {W}by{A}'), 'durer goya, hare', "format $format: takes changes");
    is_healthy($node, $database, "format $format, changed");
}
$node->safe_psql('postgres', 'CREATE EXTENSION rqlstore; SELECT rdf_create_store()');
my $current = $node->safe_psql('postgres', 'SELECT format FROM rdf_stores');
ok(-f "test/recovery/formats/$current.sql", 'the current format has a fixture');

done_testing();
