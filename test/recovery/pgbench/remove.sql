WITH gone AS (DELETE FROM ledger WHERE item = (SELECT item FROM ledger WHERE item > 12 LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING item)
SELECT remove_item(item) FROM gone;
