
-- What translated queries call. A value that cannot be read gives null or false, never an error.
DO $do$
DECLARE
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('rdf_as_uri(term rdf_term)', 'rdf_uri', 'a term if it is a resource, or null'),
            ('rdf_as_numeric(term rdf_term)', 'numeric', 'a term read as a number, or null'),
            ('rdf_as_double(term rdf_term)', 'double precision', 'a term read as a double, or null'),
            ('rdf_as_boolean(term rdf_term)', 'boolean', 'a term read as a boolean, or null'),
            ('rdf_as_date(term rdf_term)', 'date', 'a term read as a date, or null'),
            ('rdf_as_timestamp(term rdf_term)', 'timestamptz', 'a term read as an instant, or null'),
            ('rdf_language_or_empty(term rdf_term)', 'text', 'the language of a literal, or else an empty string'),
            ('rdf_compares(a rdf_term, comparison text, b rdf_term)', 'boolean',
                'whether two terms compare so by value; false if they do not compare at all'),
            ('rdf_like(term rdf_term, pattern rdf_term)', 'boolean',
                'whether a URI or lexical form matches a pattern in which * stands for any text'),
            ('rdf_ilike(term rdf_term, pattern rdf_term)', 'boolean', 'as rdf_like, ignoring case'),
            ('rdf_like_first_key(pattern rdf_term)', 'bytea', 'a lower bound on the rdf_text_key of any match'),
            ('rdf_like_last_key(pattern rdf_term)', 'bytea', 'an upper bound on the rdf_text_key of any match'),
            ('rdf_calculate(a numeric, operator "char", b numeric)', 'numeric',
                'applies + - * or /; null on overflow and division by zero'),
            ('rdf_sort_key(term rdf_term)', 'bytea', 'bytes that sort terms by value'),
            ('rdf_least(a rdf_term, b rdf_term)', 'rdf_term', 'the term that sorts first by value'),
            ('rdf_greatest(a rdf_term, b rdf_term)', 'rdf_term', 'the term that sorts last by value'),
            ('rdf_member_number(property rdf_uri)', 'bigint', 'the n of rdf:_n, or null')
        ) AS t(signature, result, comment)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %1$s RETURNS %2$s LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
            COMMENT ON FUNCTION %1$s IS %3$L
        $$, f.signature, f.result, f.comment);
    END LOOP;
END
$do$;

CREATE FUNCTION rdf_assume(term rdf_term, datatype rdf_uri) RETURNS rdf_term
    LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_assume IS 'gives a datatype to a literal that has none';

CREATE AGGREGATE rdf_min(rdf_term) (SFUNC = rdf_least, STYPE = rdf_term, COMBINEFUNC = rdf_least, PARALLEL = SAFE);
COMMENT ON AGGREGATE rdf_min(rdf_term) IS 'the first of some terms, by value';

CREATE AGGREGATE rdf_max(rdf_term) (SFUNC = rdf_greatest, STYPE = rdf_term, COMBINEFUNC = rdf_greatest, PARALLEL = SAFE);
COMMENT ON AGGREGATE rdf_max(rdf_term) IS 'the last of some terms, by value';
