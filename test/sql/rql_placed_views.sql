SET rqlstore.store = rql_placed_views;
\i test/museum.psql
SELECT * FROM rql_update('create view Dated below Painter as select X from {X}creates.year{Y} where Y > 1900');
SELECT * FROM rql_update('create view Late below Dated as select X from {X}creates.year{Y} where Y > 1930');
SELECT * FROM rql_update('create view paints_late below art:paints as select X, W from {X}creates{W}.year{Y} where Y > 1920');
SELECT * FROM rql_update('create view Exhibitor as select M from {A}exhibited{M}');
SELECT * FROM rql_update('create view Parisian below Exhibitor as select M from {M}located_in{P} where P = ex:paris');

CREATE FUNCTION pg_temp.answer(query text) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(line, ', ' ORDER BY line COLLATE "C")
    FROM rql(query) r, LATERAL (SELECT string_agg(regexp_replace(value, '.*[#/:]', ''), ' ') FROM jsonb_each_text(r)) t(line) $$;

-- Rodin made something after 1900, but is no painter.
SELECT query, pg_temp.answer(query) FROM unnest(ARRAY[
    'Dated', 'paints_late', 'subClassOf(Artist)', 'subClassOf^(Painter)', 'subClassOf(Artist, 2)', 'subClassOf(Dated)',
    'superClassOf(Late)', 'superClassOf^(Late)', 'superClassOf(Late, 2)', 'superClassOf(Late, 3)', 'subPropertyOf(creates)',
    'superClassOf(Parisian)', 'topclass', 'leafclass', 'leafproperty intersect subPropertyOf(creates)', 'count(Class)',
    'Late < Artist', 'Late <= Late', 'Dated < Late', 'Late < Sculptor', 'Artist < Late', 'nca(Late, Cubist)',
    'domain(paints_late)', 'select $C from Class{$C} where $C <= Dated', 'select $C from Painter{$C}',
    'select $C from {$C}paints', 'select @P from {;Late}@P{;Painting}', 'select $C from {$C}paints_late',
    'select $C, count($C) from subClassOf(Painter){$C}', 'select $C, X from subClassOf(Dated){$C}, $C{X}',
    'typeof(ex:picasso)', 'select @P from {X}@P{Y} where Y = ex:guernica',
    'select W from {X;Late}paints{W}', '<urn:rqlstore:view:Late> < Painter',
    'select X from <urn:rqlstore:view:Late>{X}']) query;

SELECT * FROM rql_update('create view Typed below Artist as select X from $C{X} where $C < Artist');
SELECT pg_temp.answer('seq(count(Typed), count(Artist))');
SELECT * FROM rql_update('drop view Typed');

-- A definition that has gone stale fails only what needs its members.
BEGIN;
SELECT rdf_add('a:x', 'a:/year', '1');
SELECT pg_temp.answer('subClassOf(Painter)');
SELECT * FROM rql('Late');
ROLLBACK;

SELECT * FROM rql_update('create view wrong below Painter as creates');
SELECT * FROM rql_update('create view wrong below paints_late as Painter');
SELECT * FROM rql_update('create view wrong below Absent as Painter');
SELECT * FROM rql_update('create view wrong below Painter as select X from {X}absent');
SELECT * FROM rql_update('drop view Dated');
SELECT * FROM rql_update('drop view Late');
SELECT pg_temp.answer('subClassOf(Painter)');

-- A thesaurus, whose links are stated from either end.
SELECT * FROM rql('broader(ex:cat)');
SELECT added FROM rdf_load_text($$@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/> .
    :cat s:broader :mammal, :pet . :mammal s:narrower :cat, :dog . :animal s:narrower :mammal . :pet s:broader :animal .
    :animal s:broaderTransitive :being . :guernica :depicts :dog, :a . :a s:broader :b . :b s:broader :a .$$);
SELECT query, pg_temp.answer(query) FROM unnest(ARRAY[
    'broader(ex:cat)', 'broader^(ex:cat)', 'narrower(ex:animal)', 'narrower^(ex:being)', 'broader(ex:a)',
    'broader^(bag(ex:cat, ex:dog))', 'ex:dog in narrower(ex:being)', 'ex:dog in narrower(ex:pet)',
    'select W, T from {W}depicts{T} where T in narrower(ex:animal)',
    'select T, count(narrower(T)) from broader(ex:dog){T}']) query;
SELECT * FROM rql('broader("cat")');
SELECT rdf_drop_store('rql_placed_views');
