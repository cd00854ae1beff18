#!/usr/bin/perl
# A base backup starts as a streaming standby that answers queries, follows schema changes and can take over.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use Stores qw(new_cluster load_museum answers is_healthy $PREFIXES);
use Test::More;

my $primary = new_cluster('primary', allows_streaming => 1);
load_museum($primary, 'rdf', 300);
$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

sub change {
    $primary->safe_psql('postgres', shift);
    $primary->wait_for_catchup($standby);
    return;
}

is_deeply(answers($standby, 'postgres', 'rdf'), answers($primary, 'postgres', 'rdf'), 'the backup has the same answers');

# One connection lives through all the changes, with a prepared statement, a cached plan and a cached translation.
my $session = $standby->background_psql('postgres');
$session->query_safe(q{PREPARE artists AS SELECT count(*) FROM rql('Artist')});
my $artists = q{EXECUTE artists; SELECT count(*) FROM rql('Artist'); SELECT count(*) FROM (SELECT rql('Artist')) t};
is($session->query_safe($artists), "7\n7\n7", 'the standby answers');
change("SELECT rdf_load_text('$PREFIXES art:Etcher rdfs:subClassOf art:Artist . ex:callot a art:Etcher .')");
is($session->query_safe($artists), "8\n8\n8", 'it sees a new class');

$session->query_safe('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
change(q{SELECT rdf_remove('http://example.org/schema#Sculptor', 'http://www.w3.org/2000/01/rdf-schema#subClassOf')});
is($session->query_safe($artists), "8\n8\n8", 'a snapshot keeps its schema');
$session->query_safe('COMMIT');
is($session->query_safe($artists), "6\n6\n6", 'it sees a link go');
change('SELECT rdf_maintain(table_limit => 2)');
is($session->query_safe($artists), "6\n6\n6", 'it sees tables go');
$session->quit;

load_museum($primary, 'later', 5);
$primary->wait_for_catchup($standby);
is_deeply(answers($standby, 'postgres', $_), answers($primary, 'postgres', $_), "$_ has the same answers")
  for qw(rdf later);
is($standby->safe_psql('postgres', q{SELECT sum(instances) FROM rdf_classes WHERE name = 'Artist'}), 13, 'the views count');
is_healthy($standby, 'postgres', 'the standby');

my $add = q{SELECT rdf_add('http://example.org/goya', 'http://example.org/schema#last_name', '"Goya"')};
like(($standby->psql('postgres', $add))[2], qr/in a read-only transaction/, 'it refuses a write');
$standby->promote;
is($standby->safe_psql('postgres', $add), 1, 'once promoted, it takes one');
is_healthy($standby, 'postgres', 'the promoted standby');

done_testing();
