#!/usr/bin/perl
# However a load is cut short, all that was committed is there and nothing else is.
use strict;
use warnings;

use IPC::Run;
use PostgreSQL::Test::Utils;
use Stores qw(new_cluster load_museum answers is_healthy $PREFIXES);
use Test::More;

my $node = new_cluster('main');
$node->append_conf('postgresql.conf', "maintenance_work_mem = 1MB\nrestart_after_crash = on");
$node->reload;
load_museum($node, 'rdf', 300);

# Many batches, which change the schema too. A lock holds the load up where it first needs the table "year".
my $file = PostgreSQL::Test::Utils::tempdir . '/many.ttl';
my $people = sub {
    map { "ex:p$_ a art:Etcher ; art:last_name \"n$_\" ; ex:knows ex:rodin .\n" } @_;
};
append_to_file($file, join q{}, "$PREFIXES art:Etcher rdfs:subClassOf art:Artist .\n",
    $people->(1 .. 5000), "ex:p1 art:year 1600 .\n", $people->(5001 .. 10_000));

my $state = q{SELECT store, tables, resources, triples, (SELECT count(*) FROM pg_tables WHERE schemaname = store) FROM rdf_stores};
my @committed = (answers($node, 'postgres', 'rdf'), $node->safe_psql('postgres', $state));

sub is_as_committed {
    my ($name) = @_;
    is_deeply([ answers($node, 'postgres', 'rdf'), $node->safe_psql('postgres', $state) ],
        \@committed, "$name: the store is as it was");
    is_healthy($node, 'postgres', $name);
    return;
}

# Calls `interrupt` with the process of a load that has stored some batches, and returns what the client is told.
sub interrupt_load {
    my ($interrupt) = @_;
    my $blocker = $node->background_psql('postgres', on_error_stop => 0);
    $blocker->query_safe('BEGIN; LOCK rdf.year IN SHARE MODE');
    my $said = q{};
    my $load = IPC::Run::start(
        [   'psql', '-X', '--dbname', $node->connstr('postgres'), '--command',
            "SELECT rdf_add('ex:a', 'ex:b', 'ex:c', store => 'first'), rdf_load('$file')"
        ],
        '>&', \$said);
    my $waiting = 'FROM rdf_load_progress JOIN pg_locks USING (pid) WHERE triples > 0 AND NOT granted';
    $node->poll_query_until('postgres', "SELECT count(*) = 1 $waiting") or die "the load did not get there\n";
    $interrupt->($node->safe_psql('postgres', "SELECT pid $waiting"));
    $load->finish;
    $blocker->quit;
    return $said;
}

like(interrupt_load(sub { kill 'INT', @_ }), qr/canceling statement due to user request/, 'a cancel ends the load');
is_as_committed('cancel');
like(interrupt_load(sub { kill 'TERM', @_ }), qr/terminating connection/, 'so does pg_terminate_backend');
is_as_committed('terminate');

my $endless = q{SELECT 'ex:s' || i, 'ex:p' || i % 5, i FROM (SELECT generate_series(1, 1e12::bigint) AS i) t};
like(($node->psql('postgres', "SET statement_timeout = 500; SELECT rdf_load_query(\$\$$endless\$\$)"))[2],
    qr/statement timeout/, 'so does a timeout');
is_as_committed('timeout');
unlike(slurp_file($node->logfile), qr/terminated by signal/, 'none of these crashes the server');

# There has been no checkpoint since the museum was loaded, so recovery replays that too.
like(interrupt_load(sub { kill 'KILL', @_ }), qr/closed the connection unexpectedly/, 'kill -9 ends the load');
$node->wait_for_log(qr/reinitializing.*ready to accept connections/s);
is_as_committed('kill -9');

is($node->safe_psql('postgres', "SELECT added FROM rdf_load('$file')"), 30_002, 'the load can be run again');
$node->stop('immediate');
$node->start;
is($node->safe_psql('postgres', q{SELECT * FROM rql('count(Artist)')}), 10_007, 'and once committed, outlasts a crash');
is_healthy($node, 'postgres', 'in the end');

done_testing();
