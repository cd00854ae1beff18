-- Painters, with those of the subclasses Cubist and Flemish.
SELECT * FROM rql('select X, N from Painter{X}.last_name{N}');

-- A path through the graph. The property creates includes paints and sculpts.
SELECT * FROM rql('select N, Y, T from {A}creates{W}.exhibited.title{T}, {A}last_name{N}, {W}year{Y}
                   where Y > 1900 order by Y');

-- The schema is queried in the same language,
SELECT * FROM rql('select @P, range(@P) from {;Painting}@P');

-- and together with the data: what is known about Rodin, and as what?
SELECT * FROM rql('select $C, @P, V from $C{X}, {X}@P{V} where X = &http://example.org/rodin');

-- Underneath are ordinary tables. A class's table includes those of its subclasses.
SELECT tableoid::regclass AS "table", uri FROM rdf."Painter";
