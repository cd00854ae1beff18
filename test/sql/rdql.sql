SELECT added FROM rdf_load_text($$
@prefix p: <http://example.org/people#> .
p:Student <http://www.w3.org/2000/01/rdf-schema#subClassOf> p:Person .
p:john a p:Person ; p:name "John Smith" ; p:age "25" .
p:becky a p:Student ; p:name "Becky Smith"@en ; p:age 23 .
p:sarah a p:Student ; p:name "Sarah Jones" ; p:age "9" ; p:home <http://example.org/a/b> .
p:old { p:matt p:name "Matt Jones" }
$$);
-- the query of Jena's paper, and other ways to write it
SELECT * FROM rdql('SELECT ?x WHERE (?x, <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>, <http://example.org/people#Student>)') ORDER BY 1;
SELECT * FROM rdql('select * where (?x <rdf:type> <q:Person>) (?x q:age ?Age) using q for <http://example.org/people#>') ORDER BY 1;
-- text that reads as a number is one
SELECT * FROM rdql('SELECT ?n WHERE (?x, p:age, ?a), (?x, p:name, ?n) AND ?a >= 23') ORDER BY 1;
SELECT * FROM rdql('SELECT ?x WHERE (?x, p:age, 25)');
SELECT * FROM rdql('SELECT ?a, ?b WHERE (?x p:age ?a) (?y p:age ?b) AND ?a < ?b, ?b - ?a == 2 * (8 % 7)');
SELECT * FROM rdql('SELECT ?a WHERE (?x p:age ?a) AND (?a & 0x10) >> 4 != 1 || -?a == ~22 /* 9 and 23 */') ORDER BY 1;
-- strings and regular expressions
SELECT * FROM rdql('SELECT ?x WHERE (?x p:name ?n) AND ?n eq "Becky Smith" && ?n langeq ""@EN');
SELECT * FROM rdql('SELECT ?n WHERE (?x p:name ?n) AND ?n =~ /smith$/i AND ?n !~ /^B/');
SELECT * FROM rdql('SELECT ?h WHERE (?x p:home ?h) AND ?h =~ m!/a/\w!, ?h ~~ /\/b/, ?h ne "x"');
SELECT * FROM rdql('SELECT ?n FROM <http://example.org/people#old> WHERE (?x p:name ?n)');
SELECT * FROM rdql_rows('SELECT ?a WHERE (?x p:age ?a) (?x p:name ?n) AND ?a > ?least', '{"least": 24}') AS t(age integer);

SELECT * FROM rdql('SELECT ?x WHERE (?x p:age)');
SELECT * FROM rdql('SELECT ?x WHERE (?x p:age ?a) AND ?a = 1');
SELECT * FROM rdql('SELECT ?x WHERE (?x p:age ?a) AND ?a =~ /1');
SELECT * FROM rdql('SELECT ?x WHERE (?x q:age ?a)');
SELECT * FROM rdql('SELECT ?x WHERE (?x p:age ?a) ORDER BY ?a');
SELECT rdf_drop_store();
