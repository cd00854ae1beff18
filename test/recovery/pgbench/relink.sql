\set class random(1, 12)
\set sides random(1, 3)
SELECT relink(:class, :sides);
