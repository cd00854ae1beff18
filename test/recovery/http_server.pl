#!/usr/bin/perl
# rqlstore-server outlives a restart of PostgreSQL, and reads from a standby.
use strict;
use warnings;

use HTTP::Tiny;
use IPC::Run;
use Stores qw(new_cluster);
use Test::More;

my $node = new_cluster('main', allows_streaming => 1);
$node->safe_psql('postgres', <<'END');
CREATE EXTENSION rqlstore;
CREATE ROLE guest LOGIN;
SELECT rdf_create_store('rdf'), rdf_grant('guest', 'write');
END

sub serve {
    my ($database) = @_;
    my $output = q{};
    my @flags = ('--listen', '127.0.0.1:0', '--anonymous', 'guest', '--database', $database->connstr('postgres'));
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
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;
($server, $url) = serve($standby);
is($client->post_form("$url/rdf/sparql", \%select)->{content}, "o\r\n1\r\n", 'a standby answers');
like($client->post_form("$url/rdf/sparql", \%insert)->{content}, qr/recovery|read-only/, 'but takes no write');
$server->kill_kill;

done_testing();
