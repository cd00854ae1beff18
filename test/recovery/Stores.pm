# What the tests that need servers of their own share.
package Stores;

use strict;
use warnings;

use Cwd qw(abs_path);
use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use Test::More;

our @EXPORT_OK = qw(new_cluster load_museum answers is_healthy $PREFIXES);

our $PREFIXES = '@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . '
  . '@prefix art: <http://example.org/schema#> . @prefix ex: <http://example.org/> .';

my @QUERIES = (
    q{rql('Artist')},
    q{rql('subClassOf(Artist)')},
    q{rql('select X, @P, Y from {X}@P{Y}')},
    q{rql('select X, $C from $C{X}')},
    q{rql('select X, Y from {X}art:year{Y} where Y > 1900')},
    q{rql('select X from {X}last_name{N} where N = "Rodin"')},
    q{rdf_export('nquads')},
);

# A running server. Further arguments go to PostgreSQL::Test::Cluster's init.
sub new_cluster {
    my ($name, @options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(extra => [ '--encoding=UTF8', '--no-locale' ], @options);
    $node->append_conf('postgresql.conf', "log_statement = none\nmax_connections = 30\nshared_buffers = 32MB");
    $node->start;
    return $node;
}

sub load_museum {
    my ($node, $store, $table_limit) = @_;
    my $museum = abs_path('examples/museum');
    $node->safe_psql('postgres', <<"END");
CREATE EXTENSION IF NOT EXISTS rqlstore;
SELECT rdf_create_store('$store', $table_limit);
SELECT rdf_load('$museum', '$store');
SELECT rdf_add('http://example.org/rodin', 'http://example.org/schema#last_name', '"Rodin"', 'http://example.org/g', '$store');
END
    return;
}

# The sorted rows of some queries that together read all of a museum's store.
sub answers {
    my ($node, $database, $store) = @_;
    my $sql = join "\\echo --\n", map { "SELECT * FROM $_;\n" } @QUERIES;
    my @answers = map { [ sort split /\n/ ] } split /^--\n/m,
      $node->safe_psql($database, "SET rqlstore.store = $store;\n$sql");
    die "a query of $store has no rows\n" if @answers != @QUERIES || grep { !@{$_} } @answers;
    return \@answers;
}

sub is_healthy {
    my ($node, $database, $name) = @_;
    return is($node->safe_psql($database, 'SELECT store, c.* FROM rdf_stores, rdf_check(store) c'), q{},
        "$name: passes the integrity check");
}

1;
