#!/usr/bin/perl
# A store's new tables stall a subscription that takes them in. The write says so, and the manual's recipes work.
use strict;
use warnings;

use IPC::Run;
use Stores qw(new_cluster);
use Test::More;

my $publisher = new_cluster('publisher', allows_streaming => 'logical');
my $subscriber = new_cluster('subscriber');
$subscriber->append_conf('postgresql.conf', 'wal_retrieve_retry_interval = 100ms');
$subscriber->reload;
my $source = $publisher->connstr . ' dbname=postgres';
$publisher->safe_psql('postgres', q{CREATE EXTENSION rqlstore; CREATE TABLE app (id integer PRIMARY KEY); SELECT rdf_add('e:a', 'e:p', '1')});

sub copy_definitions {
    my @options = @_;
    IPC::Run::run([ 'pg_dump', '--schema-only', '--no-publications', @options, $source ], \undef, \my $dump)
      or die "pg_dump failed\n";
    $subscriber->safe_psql('postgres', $dump);
    return;
}

# Adds a statement with this property, and then a row of the application's. Returns the warnings.
my $rows = 0;
sub write_both {
    my ($property) = @_;
    $rows++;
    return ($publisher->psql('postgres', "SELECT rdf_add('e:a', 'e:$property', '2'); INSERT INTO app VALUES ($rows)"))[2];
}

sub arrives { return ok($subscriber->poll_query_until('postgres', "SELECT count(*) = $rows FROM app"), shift) }

copy_definitions();
$publisher->safe_psql('postgres', 'CREATE PUBLICATION everything FOR ALL TABLES');
$subscriber->safe_psql('postgres', "CREATE SUBSCRIPTION s CONNECTION '$source' PUBLICATION everything");
$subscriber->wait_for_subscription_sync;
is(write_both('p'), q{}, 'a known property gives no warning');
arrives('and is replicated');

like(write_both('new'), qr/WARNING: +publication "everything" takes in the new table rdf[.]new,/, 'a new one warns');
$subscriber->wait_for_log(qr/"rdf[.]new" does not exist/);
copy_definitions('--table=rdf.new');
$subscriber->safe_psql('postgres', 'ALTER SUBSCRIPTION s REFRESH PUBLICATION');
arrives('making the table there lets the subscription go on');
$subscriber->wait_for_subscription_sync;

$publisher->safe_psql('postgres', 'SELECT rdf_maintain(table_limit => 0)');
is(write_both('newer'), q{}, 'a store that makes no tables gives no warning');
arrives('and does not stall it');
like(($publisher->psql('postgres', q{SELECT rdf_create_store('second')}))[2], qr/new table second[.]_store and \d+ more/, 'a new store warns');

$subscriber->safe_psql('postgres', 'DROP SUBSCRIPTION s; TRUNCATE app');
$publisher->safe_psql('postgres', 'DROP PUBLICATION everything; CREATE PUBLICATION application FOR TABLES IN SCHEMA public; SELECT rdf_maintain(table_limit => 9)');
$subscriber->safe_psql('postgres', "CREATE SUBSCRIPTION s CONNECTION '$source' PUBLICATION application");
is(write_both('newest'), q{}, 'a publication that leaves the store out gives no warning');
arrives('and is not stalled');

done_testing();
