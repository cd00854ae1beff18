\set version random(1, 5)
SELECT replace_document(:version);
