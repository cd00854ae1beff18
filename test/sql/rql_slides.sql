-- The queries of the RQL slides, as printed. Rows are sorted, and URIs shortened.
SET rqlstore.store = rql_slides;
\i test/museum.psql
CREATE FUNCTION pg_temp.answer(query text) RETURNS SETOF text LANGUAGE plpgsql AS $$ DECLARE r record; BEGIN FOR r IN EXECUTE format('SELECT * FROM rql(%L)', query) LOOP RETURN NEXT regexp_replace(r::text, 'http://(example.org/(schema#)?|www.w3.org/[^#]*#)|"', '', 'g'); END LOOP; END $$;
CREATE FUNCTION pg_temp.q(query text) RETURNS text LANGUAGE sql RETURN (SELECT string_agg(a, ' ' ORDER BY a COLLATE "C") FROM pg_temp.answer(query) a);
\pset tuples_only on
\pset format unaligned
SELECT pg_temp.q('Class');
SELECT pg_temp.q('Property');
SELECT pg_temp.q('Literal');
SELECT pg_temp.q('Artist');
SELECT pg_temp.q('creates');
SELECT pg_temp.q('count(ns1:ExtResource) using namespace ns1 = &http://example.org/schema#');
SELECT q, pg_temp.q(q) FROM unnest(ARRAY['subclassof(Artist, 1)', 'subclassof(Artist, 2)', 'subclassof^(Artist)', 'superclassof(Cubist, 2)', 'superclassof^(Painter)', 'topclass', 'leafclass']) q;
SELECT q, pg_temp.q(q) FROM unnest(ARRAY['subpropertyof(creates, 1)', 'subpropertyof^(creates)', 'superpropertyof(paints, 1)', 'superpropertyof^(paints)', 'count(topproperty)', 'domain(creates)', 'range(creates)']) q;
SELECT pg_temp.q('seq ( domain(creates), range(creates) )');
SELECT pg_temp.q('select $X, $Y from {$X}creates{$Y}');
SELECT pg_temp.q('select X, Y from Class{X}, Class{Y}, {;X}creates{;Y}');
SELECT pg_temp.q('select @P, range(@P) from {;Painting}@P');
SELECT pg_temp.q('select P, range(P) from Property{P} where domain(P) >= Painting');
SELECT pg_temp.q('select $X from Artist{$X}');
SELECT pg_temp.q('select X from subclassof(Artist){X}');
SELECT pg_temp.q('select $Y, $Z from creates{$Y}.exhibited{$Z}');
SELECT pg_temp.q('select $Y, $Z from creates{$Y}, exhibited{$Z} where $Y <= domain(exhibited)');
SELECT pg_temp.q('select * from creates{$Y}.@P{$$Z}');
SELECT pg_temp.q('select * from creates{$Y}.@P{$Z}');
SELECT pg_temp.q('select * from Class{Y}, (Class union Literal){Z}, creates{;Y}.@P{;Z}');
SELECT pg_temp.q('count(Resource)');
SELECT pg_temp.q('ExtResource intersect Sculpture');
SELECT pg_temp.q('ExtResource minus Sculpture');
SELECT pg_temp.q('count(ExtResource union Sculpture)');
SELECT pg_temp.q('count(Painter)');
SELECT pg_temp.q('select X from {X}file_size{Y} where X = &www.artchive.com/rembrandt/abraham.jpg');
SELECT pg_temp.q('select X from {X}last_modified{Y} where Y >= 2000-01-01');
SELECT pg_temp.q('select X from Museum{X}.last_modified{Y}');
-- The slide leaves out this {X}, without which X is unbound.
SELECT pg_temp.q('select X, Z from {X}creates{Y}.title{Z}');
SELECT pg_temp.q('select Z, W from Sculptor.creates{Y}.exhibited{Z}, {Z}title{W}');
SELECT pg_temp.q('select x , @P , y from {x;ExtResource}@P{y} where x = ex:guernica');
SELECT pg_temp.q('select x , @P , y from ExtResource{x}.@P{y} where x = ex:guernica');
SELECT pg_temp.q('typeof (&www.museum.es)');
SELECT c, (SELECT string_agg(d->>'p' || ' ' || (d->>'y'), ', ' ORDER BY d->>'p') FROM jsonb_array_elements(description) d) FROM rql_rows('select $C, (select @P, Y from { Z ; $Z } @P { Y } where X = Z and $C = $Z) from $C { X } where X like "*http://www.museum.es*"') AS t(c text, description jsonb) ORDER BY 1;
SELECT pg_temp.q('select S, P, O from (((select X, @P, Y from {X} @P {Y}) union (select X, type, $X from $X {X})) minus ((select X, @P, Y from {X:ExtResource}@P{Y}) union (select X, type, ExtResource from ExtResource {X}))){T}, bag(T[0]){S}, bag(T[1]){P}, bag(T[2]){O} where S = ex:guernica');
SELECT count(*) FROM rql('( (select X, @P, Y from {X} @P {Y}) union (select X, type, $X from $X {X}) ) minus ( (select X, @P, Y from {X:ExtResource}@P{Y}) union (select X, type, ExtResource from ExtResource {X}) )');
SELECT rdf_drop_store();
