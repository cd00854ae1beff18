\pset format unaligned
SET DateStyle = ISO;
SET TimeZone = UTC;
SELECT 'http://example.org/a'::rdf_uri, '<http://example.org/a>'::rdf_uri, '_:b12'::rdf_uri;
SELECT '"Picasso"@en'::rdf_literal, '"+01"^^<http://www.w3.org/2001/XMLSchema#int>'::rdf_literal, '17'::rdf_literal;
SELECT t, t::text, rdf_is_uri(t), rdf_is_blank(t), rdf_is_literal(t), rdf_language(t), rdf_datatype(t), rdf_local_name(t), rdf_namespace(t) FROM unnest(ARRAY['<http://example.org/s#a>', '_:b', '"a\n"', '"a"@en', '1.5']::rdf_term[]) t;
SELECT rdf_literal('a', language => 'en'), rdf_literal('5', 'http://example.org/t'), rdf_uri('http://example.org/a');

-- Identity is that of RDF 1.1, and not equality of values.
SELECT '"a"@EN'::rdf_literal = '"a"@en', '"a"'::rdf_literal = '"a"^^<http://www.w3.org/2001/XMLSchema#string>', '01'::rdf_literal = '1', '"a"'::rdf_literal = '"a"@en';
CREATE TEMP TABLE terms (t rdf_term);
INSERT INTO terms VALUES ('"b"'), ('<http://b>'), ('"a"@en'), ('"a"@EN'), ('<http://a>'), ('"a\u0000b"');
CREATE INDEX ON terms USING btree (t);
CREATE INDEX ON terms USING hash (t);
SELECT count(*), count(DISTINCT t) FROM terms;
SET enable_seqscan = off;
SELECT count(*) FROM terms WHERE t = '"a"@En';
SELECT t FROM terms WHERE t < '"a"' ORDER BY t;
RESET enable_seqscan;

-- The binary form is the text form.
SELECT convert_from(rdf_term_send('"é"@fr'), 'UTF8'), convert_from(rdf_uri_send('http://a'), 'UTF8');
\copy terms TO 'results/terms.bin' (FORMAT binary)
CREATE TEMP TABLE copied (t rdf_term);
\copy copied FROM 'results/terms.bin' (FORMAT binary)
SELECT t FROM copied;

SELECT 17::rdf_literal, 1.50::rdf_literal, 0.1::float8::rdf_literal, true::rdf_term, 'x'::text::rdf_literal;
SELECT '0044-03-15 BC'::date::rdf_literal, '2000-01-01 12:00+02'::timestamptz::rdf_literal;
SELECT '"+01"'::rdf_literal::integer, '123456789012345678901234567890.5'::rdf_literal::numeric, '"INF"^^<http://www.w3.org/2001/XMLSchema#double>'::rdf_term::float8, '"1"'::rdf_literal::boolean;
SELECT '"-0043-03-15"'::rdf_literal::date, '"2000-01-01T12:00:00+02:00"'::rdf_literal::timestamptz;

SELECT '"open'::rdf_literal;
SELECT '"a"@'::rdf_term;
SELECT '"a"'::rdf_uri;
SELECT ''::rdf_uri;
SELECT '<http://a>'::rdf_literal;
SELECT '"a"'::rdf_term::rdf_uri;
SELECT '"soon"'::rdf_literal::date;
SELECT '99999999999'::rdf_literal::integer;
SELECT rdf_literal('a', 'http://example.org/t', 'en');
SELECT 'infinity'::date::rdf_literal;
