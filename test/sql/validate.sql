\pset format unaligned
\pset tuples_only on
\set prefixes '@prefix : <http://e/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .'
SELECT added FROM rdf_load_text(:'prefixes' || $$
:Artist a rdfs:Class . :Painter rdfs:subClassOf :Artist . :Work a rdfs:Class . :Museum a owl:Class .
:Maler a owl:Class ; owl:equivalentClass :Painter .
:Size a rdfs:Datatype ; owl:oneOf ("small" "large") .
:creates rdfs:domain :Artist ; rdfs:range :Work .
:paints rdfs:subPropertyOf :creates ; rdfs:domain :Painter .
:number rdfs:range xsd:decimal . :age rdfs:subPropertyOf :number ; rdfs:range xsd:nonNegativeInteger .
:size rdfs:range :Size .
:name rdfs:domain [ owl:unionOf (:Artist :Museum) ] ; rdfs:range rdfs:Literal .
:picasso a :Painter ; :paints :guernica ; :age 91, "91", "91"^^xsd:byte, 91.0 ; :name "Picasso"@es .
:marc a :Maler ; :creates :guernica . :prado a :Museum ; :name "Prado" . :guernica a :Work ; :size "large" .
:rooms a rdf:Seq ; rdf:_1 "a" ; rdf:_2 "b" .
:claim a rdf:Statement ; rdf:subject :picasso ; rdf:predicate :age ; rdf:object 91 .
$$, validate => true);
SELECT count(*) FROM rdf_validate();

CREATE VIEW violations AS SELECT severity, rule, message FROM rdf_validate() ORDER BY severity, rule, message COLLATE "C";

-- domains and ranges
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':prado :creates :marc . :nobody :paints :nothing . :guernica :name "G" .');
TABLE violations;
ROLLBACK;

-- literals
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':marc :age -1, "old", "36"^^xsd:string, :prado ; :creates "horses" ; :size "huge" ; :number "x"^^xsd:int .');
TABLE violations;
ROLLBACK;

-- subproperties
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':owns rdfs:subPropertyOf :creates ; rdfs:domain :Museum ; rdfs:range :Artist . :code rdfs:subPropertyOf :number ; rdfs:range xsd:string .');
TABLE violations;
ROLLBACK;

-- cycles
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':Artist rdfs:subClassOf :Painter . :Work rdfs:subClassOf :Work . :p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p .');
TABLE violations;
ROLLBACK;

-- names
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':x a :Paintr, "Painter" ; :nmae "x" ; :Work 1 . :Artist rdfs:subclassOf :Work .');
TABLE violations;
ROLLBACK;

-- containers
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':rooms rdf:_2 "c" ; rdf:_4 "d" . :choice a rdf:Alt . :prado rdf:_1 "a" .');
TABLE violations;
ROLLBACK;

-- lists
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':a rdf:first 1, 2 ; rdf:rest :b . :c rdf:first 1 ; rdf:rest "nil" . :d rdf:first 1 ; rdf:rest :d . rdf:nil rdf:first 1 .');
TABLE violations;
ROLLBACK;

-- reifications
BEGIN;
SELECT added FROM rdf_load_text(:'prefixes' || ':claim rdf:object 92 . :rumour rdf:subject "Picasso" .');
TABLE violations;
ROLLBACK;

-- a load is refused for the errors that it adds, and not for warnings or for errors that were there
SELECT added FROM rdf_load_text(:'prefixes' || ':prado :creates :marc .', validate => true);
SELECT count(*) FROM rdf_validate();
SELECT added FROM rdf_load_text(:'prefixes' || ':prado :creates :guernica .');
SELECT added FROM rdf_load_text(:'prefixes' || ':picasso :paints :dora .', validate => true);
SELECT added FROM rdf_load_text(:'prefixes' || ':size rdfs:domain :Museum .', validate => true);
SELECT severity, rule, subject, predicate, object FROM rdf_validate();

DROP VIEW violations;
SELECT rdf_drop_store();
