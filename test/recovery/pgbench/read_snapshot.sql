BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT count(*) AS items FROM ledger \gset
\sleep 100 ms
SELECT require(count(*) = :items) FROM rql('select X from Item{X}.tag{T}');
SELECT require(count(*) = 3) FROM rql('Note');
COMMIT;
