#!/usr/bin/perl
# A connection outlives failed allocations, and its memory stays flat over 100,000 queries.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stores qw(new_cluster load_museum answers is_healthy $PREFIXES);
use Test::More;

plan skip_all => 'a sanitizer has an allocator of its own' if $ENV{SANITIZE};

my $node = new_cluster('main');
load_museum($node, 'rdf', 300);
my $folder = PostgreSQL::Test::Utils::tempdir;

sub kilobytes {
    my ($status, $field) = @_;
    return $status =~ /^$field:\s*(\d+) kB/m ? $1 : die "no $field in $status\n";
}

# Runs the SQL in a new connection whose address space may grow by only so much, and then again without a limit.
# Returns the first error's SQLSTATE, or "ok".
sub with_little_memory {
    my ($spare_kb, $sql) = @_;
    my $script = <<"END";
SELECT ''::rdf_query AS loads_the_library \\gset
SELECT pg_backend_pid() AS pid,
       1024 * ($spare_kb + substring(pg_read_file('/proc/self/status') FROM 'VmSize:\\s*(\\d+)')::bigint) AS bytes \\gset
\\set limited `prlimit --pid :pid --as=:bytes:`
BEGIN;
$sql \\gset
\\echo :SQLSTATE
\\set unlimited `prlimit --pid :pid --as=unlimited:`
ROLLBACK;
SELECT * FROM rql('count(Artist)');
END
    my (undef, $output, $errors) = $node->psql('postgres', $script, on_error_stop => 0);
    return $output =~ /\A(\w{5})\n7\z/ ? $1 : "$output $errors";
}

append_to_file("$folder/many.ttl", join q{}, "$PREFIXES art:Etcher rdfs:subClassOf art:Artist .\n",
    map { "ex:p$_ a art:Etcher ; art:last_name \"n$_\" .\n" } 1 .. 5000);
append_to_file("$folder/many.rdf", join q{},
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/schema#">',
    (map { "<Painter rdf:about='ex:p$_'><last_name>n$_</last_name></Painter>\n" } 1 .. 5000), '</rdf:RDF>');
my $expected = answers($node, 'postgres', 'rdf');
for my $sql (
    "SELECT added FROM rdf_load('$folder/many.ttl')",
    "SELECT added FROM rdf_load('$folder/many.rdf')",
    'SELECT rdf_maintain(table_limit => 3), rdf_clear()',
    q{SELECT count(*) FROM rql('select X, $C, @P from $C{X}, {X}@P{Y}, {Y}exhibited.located_in{Z}')})
{
    # More and more memory, so that the failure moves through the work, until it is enough.
    my @states;
    for (my $spare_kb = 0; $spare_kb < 1e6 && !grep { $_ ne '53200' } @states; $spare_kb = int($spare_kb * 1.25) + 200) {
        push @states, with_little_memory($spare_kb, $sql);
    }
    like("@states", qr/\A(53200 )+00000\z/, "runs out of memory cleanly: $sql");
}
is_deeply(answers($node, 'postgres', 'rdf'), $expected, 'the store is as it was');
is_healthy($node, 'postgres', 'after failed allocations');
unlike(slurp_file($node->logfile), qr/terminated by signal|exited with exit code/, 'nothing has crashed');

# A hundred statements. Those with $n in them are new each time, and so go through the caches and out again.
sub hundred_queries {
    my ($n) = @_;
    return (
        (q{SELECT * FROM rql('select N from Painter{X}.last_name{N}');}) x 40,
        (q{EXECUTE artists;}) x 30,
        (q{SELECT * FROM rql('select X from');}, q{SELECT * FROM rql('Artis');}, q{SELECT rql('Artist', store => 'none');}) x 6,
        (q{SELECT 1 / (random() * 0)::int FROM rql('Cubist');}, q{SELECT rql('Cubist') LIMIT 1;}) x 2,
        qq{SELECT * FROM rql('select X from {X}year{Y} where Y > $n');},
        qq{SELECT rql('select X from {X}last_name{N} where N = ?n', '{"n": "$n"}');},
        qq{SELECT * FROM rql_rows('select N from {X}last_name{N}') AS t(n$n integer);},
        q{SELECT * FROM rdf_triples('http://example.org/rodin');},
        q{SELECT instances FROM rdf_classes WHERE name = 'Cubist';},
        qq{SELECT rdf_load_text('<ex:a> <ex:b> "$n');},
        qq{SELECT rdf_add('ex:a', 'http://example.org/schema#year', '$n');},
        q{SELECT rdf_remove('ex:a');});
}

# The caches fill first: that of plans is made small, and that of translations gets more than its 4 MB.
my $measure = "\\o\nSELECT pg_read_file('/proc/self/status');\n\\o /dev/null";
my @script = split /\n/, <<'END';
SET log_min_messages = fatal; SET synchronous_commit = off; SET rqlstore.plan_cache = 512;
\o /dev/null
PREPARE artists AS SELECT * FROM rql('Artist');
SELECT rql_sql('select X from {X}year{Y} where Y > -' || i) FROM generate_series(1, 6000) AS i;
END
push @script, map { hundred_queries($_) } 1 .. 30;
push @script, $measure;
push @script, hundred_queries(30 + $_), $_ % 100 ? () : $measure for 1 .. 1000;
my (undef, $output, $errors) = $node->psql('postgres', join("\n", @script), on_error_stop => 0);
my @sizes = map { kilobytes($_, 'RssAnon') } grep { /RssAnon/ } split /^(?=Name:)/m, $output;
is(scalar(() = $errors =~ /ERROR:/g), 1030 * 21, 'a fifth of the queries fail');
note("private memory in kB, every 10,000 queries: @sizes");
cmp_ok($sizes[10] - $sizes[0], '<', 2000, 'memory grows by less than 20 bytes a query');

done_testing();
