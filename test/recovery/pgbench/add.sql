\set class random(1, 12)
\set level random(1, 4)
BEGIN;
\if :level = 1
SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;
\elif :level = 2
SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
\endif
SAVEPOINT start;
SELECT link('Note', 'Item'), add_item(:class);
SELECT require((SELECT count(*) FROM rql('Item')) = (SELECT count(*) + 3 FROM ledger));
ROLLBACK TO start;
SELECT add_item(:class);
COMMIT;
