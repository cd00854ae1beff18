#!/usr/bin/perl
# pg_upgrade carries stores over. The new cluster is of the same version, as in PostgreSQL's own test.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stores qw(new_cluster load_museum answers is_healthy $PREFIXES);
use Test::More;

my $old = new_cluster('old');
load_museum($old, 'rdf', 20);
$old->safe_psql('postgres', q{CREATE VIEW painters AS SELECT * FROM rql('Painter')});
my $expected = answers($old, 'postgres', 'rdf');
my $new = new_cluster('new');
$_->stop for $old, $new;

my $programs = $old->config_data('--bindir');
chdir $PostgreSQL::Test::Utils::tmp_check or die "cannot enter the test's directory: $!\n";
command_ok(
    [   'pg_upgrade', '--no-sync', '--old-bindir', $programs, '--new-bindir', $programs,
        '--old-datadir', $old->data_dir, '--new-datadir', $new->data_dir,
        '--old-port', $old->port, '--new-port', $new->port, '--socketdir', $new->host
    ],
    'pg_upgrade runs');
$new->start;
is_deeply(answers($new, 'postgres', 'rdf'), $expected, 'same answers');
$new->safe_psql('postgres', "SELECT rdf_load_text('$PREFIXES art:Sculptor rdfs:subClassOf art:Painter .')");
is($new->safe_psql('postgres', 'SELECT count(*) FROM painters'), 7, 'the view sees a change of the schema');
is_healthy($new, 'postgres', 'the new cluster');

done_testing();
