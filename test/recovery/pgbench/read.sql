SELECT require((SELECT count(*) FROM rql('Item')) = (SELECT count(*) FROM ledger));
SELECT require((SELECT count(*) FROM rql('Note')) = 3);
SELECT require(count(*) = 4) FROM document;
