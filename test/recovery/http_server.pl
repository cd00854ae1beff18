#!/usr/bin/perl
# rqlstore-server outlives a restart of PostgreSQL, spreads reads over standbys, and follows a promotion.
use strict;
use warnings;

use HTTP::Tiny;
use IPC::Run;
use PostgreSQL::Test::Utils;
use Stores qw(new_cluster);
use Test::More;
use Time::HiRes qw(sleep);

my $node = new_cluster('main', allows_streaming => 1);
$node->safe_psql('postgres', <<'END');
CREATE EXTENSION rqlstore;
CREATE ROLE guest LOGIN;
SELECT rdf_create_store('rdf'), rdf_grant('guest', 'write');
END

sub serve {
    my ($database, @standbys) = @_;
    my $output = q{};
    my @flags = ('--listen', '127.0.0.1:0', '--anonymous', 'guest', '--database', $database->connstr('postgres'));
    push @flags, '--max-lag', '1', map { ('--read-database', $_->connstr('postgres')) } @standbys;
    my $server = IPC::Run::start([ 'rqlstore-server', @flags ], '>', \$output, IPC::Run::timeout(120));
    $server->pump until $output =~ /\n/;
    return ($server, $output =~ m{(http://\S+)/});
}

my $client = HTTP::Tiny->new(no_proxy => ['127.0.0.1']);
my %insert = (update => 'INSERT DATA { <a:s> <a:p> 1 }');
my %select = (query => 'SELECT ?o { ?s ?p ?o }', format => 'csv');
my ($server, $url) = serve($node);
is($client->post_form("$url/rdf/sparql", \%insert)->{status}, 200, 'a write is acknowledged');

$node->stop('immediate');
is($client->post_form("$url/rdf/sparql", \%select)->{status}, 503, 'a query is refused meanwhile');
is($client->get("$url/health")->{status}, 503, 'and the health says so');
$node->start;
is($client->post_form("$url/rdf/sparql", \%select)->{content}, "o\r\n1\r\n", 'the write has lasted');
$node->restart;
is($client->post_form("$url/rdf/sparql", \%select)->{status}, 200, 'a lost connection is not used');
$server->signal('TERM');
ok($server->finish, 'it stops cleanly');

$node->backup('base');
my ($near, $far) = map { PostgreSQL::Test::Cluster->new($_) } qw(near far);
for my $standby ($near, $far) {
    $standby->init_from_backup($node, 'base', has_streaming => 1);
    $standby->append_conf('postgresql.conf', 'log_statement = all');
    $standby->start;
}
$node->append_conf('postgresql.conf', 'log_statement = all');
$node->reload;
($server, $url) = serve($node, $near, $far);
my ($other_server, $other_url) = serve($node, $near, $far);

sub count_at {
    my ($address, @headers) = @_;
    my %count = (query => 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }', format => 'csv');
    my $reply = $client->post_form("$address/rdf/sparql", \%count, { headers => {@headers} });
    return $reply->{success} ? $reply->{content} =~ s/\D//gr : $reply->{content};
}

sub write_at {
    my ($address, $value) = @_;
    return $client->post_form("$address/rdf/sparql", { update => "INSERT DATA { <a:s> <a:p> $value }" });
}

# The names of those that answer some of six queries.
sub readers {
    my %before = map { $_->name => -s $_->logfile } $node, $near, $far;
    count_at($url) for 1 .. 6;
    return join ' ', map { $_->name } grep { slurp_file($_->logfile, $before{ $_->name }) =~ /sparql_stream/ } $node, $near, $far;
}

sub comes_about {
    my ($condition, $name) = @_;
    my $tries = 300;
    sleep 0.1 while !$condition->() && --$tries;
    return ok($tries, $name);
}

comes_about(sub { readers() eq 'near far' }, 'queries are spread over the standbys');

for my $standby ($near, $far) {
    $standby->safe_psql('postgres', 'SELECT pg_wal_replay_pause()');
    $standby->poll_query_until('postgres', "SELECT pg_get_wal_replay_pause_state() = 'paused'");
}
my $position = write_at($url, 2)->{headers}{'rqlstore-lsn'};
is(count_at($url), 2, 'a client reads its own write');
is(count_at($other_url, 'Rqlstore-Lsn' => $position), 2, 'at another server too');
comes_about(sub { count_at($other_url) . count_at($other_url) eq '22' }, 'standbys that stay behind are left out');
$near->safe_psql('postgres', 'SELECT pg_wal_replay_resume()');
comes_about(sub { readers() eq 'near' }, 'one that has caught up is taken again');
$far->stop;
is(join('', map { count_at($url) } 1 .. 4), '2222', 'one that is down fails no query');

$node->stop;
is(count_at($url), 2, 'nor does a primary that is down');
is(write_at($url, 3)->{status}, 503, 'though a write is refused');
$near->promote;
comes_about(sub { write_at($url, 3)->{success} }, 'a promoted standby takes the writes');
$node->start;
$server->kill_kill;
($server, $url) = serve($node, $near, $far);
write_at($url, 4);
is(join('', map { $_->safe_psql('postgres', 'SELECT count(*) FROM rdf_triples()') } $node, $near), '24',
    'and keeps them when the former primary is back');
$_->kill_kill for $server, $other_server;

my $stranger = new_cluster('stranger');
$stranger->safe_psql('postgres', <<'END');
CREATE EXTENSION rqlstore;
CREATE ROLE guest LOGIN;
SELECT rdf_create_store('rdf'), rdf_grant('guest', 'read');
END
($server, $url) = serve($stranger, $near);
is(count_at($url), 0, 'a server of another cluster is left out, whatever its timeline');
$server->kill_kill;

done_testing();
