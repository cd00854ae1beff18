#!/usr/bin/perl
# A backend that is told to end, at any moment of a load from any kind of source, takes no other with it.
use strict;
use warnings;

use IPC::Run;
use PostgreSQL::Test::Utils;
use Stores qw(new_cluster is_healthy);
use Test::More;
use Time::HiRes qw(sleep);

my $seed = $ENV{RQLSTORE_SEED} // 1;
srand $seed;
my $node = new_cluster('main');
$node->append_conf('postgresql.conf', 'client_connection_check_interval = 10');
$node->reload;

# Large enough for the allocator to unmap it when it is freed, so that a late reader faults.
my $file = PostgreSQL::Test::Utils::tempdir . '/many.nt';
$node->safe_psql('postgres', <<'END');
CREATE EXTENSION rqlstore;
SELECT rdf_add('e:a', 'e:b', 'e:c');
CREATE TABLE documents AS
SELECT string_agg(format('<e:s%s> <e:p%s> "%s" .', i, i % 5, repeat('x', 100)), E'\n') AS triples,
       '<RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="e:">'
       || string_agg(format('<e:C e:p="%s"/>', repeat('x', 100)), '') || '</RDF>' AS xml
FROM generate_series(1, 300000) i;
SELECT lo_from_bytea(7, convert_to(triples, 'UTF8')) FROM documents;
END
$node->safe_psql('postgres', "SELECT lo_export(7, '$file')");

my %loads = (
    text   => 'rdf_load_text(triples) FROM documents',
    xml    => 'rdf_load_text(xml) FROM documents',
    bytes  => q{rdf_load_bytes(convert_to(triples, 'UTF8')) FROM documents},
    object => 'rdf_load_object(7)',
    file   => "rdf_load('$file')",
    update => "sparql_update('LOAD SILENT <file://$file>')",
    query  => q{rdf_load_query('SELECT ''e:s'' || i, ''e:p'', i FROM generate_series(1, 300000) i')},
);
my %endings = (
    terminate       => sub { kill 'TERM', $_[0] },
    'a lost client' => sub { $_[1]->signal('KILL') },
    'fast shutdown' => sub { $node->restart },
);

for my $source (sort keys %loads) {
    for my $ending (sort keys %endings) {
        # A temporary table brings an exit callback that aborts the transaction before any other runs.
        my $before = rand() < 0.5 ? 'CREATE TEMP TABLE t ()' : 'SELECT';
        my $said = q{};
        my $client = IPC::Run::start(
            [   'psql', '-X', '--dbname', $node->connstr('postgres') . ' application_name=loader',
                map { ('--command', $_) } q{SELECT rdf_load_text('<e:a> <e:b> <e:c> .')}, $before, 'BEGIN',
                "SELECT $loads{$source}", 'SELECT pg_sleep(600)'
            ],
            '>&', \$said);
        my $loader = q{FROM pg_stat_activity WHERE application_name = 'loader'};
        my $is_loading = q{(query ~ 'pg_sleep' OR query !~ '<e:a>' AND pid IN (SELECT pid FROM rdf_load_progress))};
        my $pid = q{};
        $pid = $node->safe_psql('postgres', "SELECT pid $loader AND $is_loading") while $pid eq q{};
        sleep rand()**2 / 3;
        $endings{$ending}->($pid, $client);
        $client->finish;
        ok($node->poll_query_until('postgres', "SELECT count(*) = 0 $loader"), "$source, $ending: the backend ends");
    }
}
unlike(slurp_file($node->logfile), qr/terminated by signal|was not properly shut down/, "nothing crashed with seed $seed");
is($node->safe_psql('postgres', 'SELECT triples FROM rdf_stores'), 1, 'nothing was stored');
is_healthy($node, 'postgres', 'in the end');

done_testing();
