#!/usr/bin/perl
# Twenty clients read, write, change the schema and run maintenance for a minute. Each read checks its answer.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stores qw(new_cluster is_healthy);
use Test::More;

my $scripts = 'test/recovery/pgbench';
my %weight = (read => 40, read_snapshot => 25, add => 15, remove => 6, relink => 6, replace => 6, maintain => 2);

my $node = new_cluster('main');
$node->safe_psql('postgres', slurp_file("$scripts/setup.sql"));
for my $protocol (qw(prepared simple)) {
    $node->command_like(
        [   'pgbench', '--no-vacuum', '--client=20', '--time=22', "--protocol=$protocol", '--max-tries=3',
            (map { "--file=$scripts/$_.sql\@$weight{$_}" } sort keys %weight), 'postgres'
        ],
        qr/actually processed: [1-9]\d/,
        "$protocol: no client fails");
}

# pgbench would retry a deadlock, or a reader's serialization failure, without a word.
my @errors = grep { /ERROR|WARNING|FATAL|PANIC/ && !/could not serialize access|canceling autovacuum/ }
  split /\n/, slurp_file($node->logfile);
is_deeply(\@errors, [], 'the only errors are writers that could not be serialized');

# Side by side, two who have both written and then change the schema can deadlock.
my $logged = -s $node->logfile;
$node->safe_psql('postgres', "SELECT rdf_set_writers('concurrent'); ALTER DATABASE postgres SET deadlock_timeout = 20");
$node->command_like(
    [   'pgbench', '--no-vacuum', '--client=20', '--time=15', '--max-tries=3',
        (map { "--file=$scripts/$_.sql\@$weight{$_}" } sort keys %weight), 'postgres'
    ],
    qr/actually processed: [1-9]\d/,
    'concurrent writers: no client fails');
@errors = grep { /ERROR|WARNING|FATAL|PANIC/ && !/could not serialize access|canceling autovacuum|deadlock detected/ }
  split /\n/, slurp_file($node->logfile, $logged);
is_deeply(\@errors, [], 'concurrent writers only have to try again');

is( $node->safe_psql('postgres', <<'END'), 't|t', 'no triple was lost');
SELECT array_agg(x ORDER BY x) = (SELECT array_agg('ex:item' || item ORDER BY 'ex:item' || item) FROM ledger), count(*) > 12
FROM rql_rows('select X from Item{X}.tag{T}') AS t(x text)
END
is_healthy($node, 'postgres', 'the store');

done_testing();
