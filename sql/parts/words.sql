
CREATE FUNCTION rdf_index_text(property text DEFAULT NULL, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_index_text IS 'keeps a word index on a property and those below it, or on all if it is null';

CREATE FUNCTION rdf_drop_text_index(property text DEFAULT NULL, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_text_index IS 'drops the word index of a property, or all if it is null';

CREATE FUNCTION rdf_words(words text, language text DEFAULT NULL) RETURNS tsquery
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_words IS 'a search for words, for the right side of literal @@ search';

CREATE FUNCTION rdf_caseless(text rdf_term, relation text) RETURNS tsquery
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_caseless IS 'a search that finds at least the literals that are the text but for case';

CREATE FUNCTION rdf_has_words(term rdf_term, search tsquery) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_has_words IS 'whether a term is a literal that meets a search';

CREATE FUNCTION rdf_word_score(literal rdf_term, words text) RETURNS double precision
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_word_score IS 'how well a literal fits some words';

-- On rdf_term, the operator would compete with that of text for an rdf_uri.
CREATE FUNCTION rdf_literal_has_words(rdf_literal, tsquery) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300 AS 'MODULE_PATHNAME', 'rdf_has_words';
COMMENT ON FUNCTION rdf_literal_has_words IS 'implements the @@ operator';
CREATE OPERATOR @@ (
    LEFTARG = rdf_literal, RIGHTARG = tsquery, FUNCTION = rdf_literal_has_words, RESTRICT = contsel, JOIN = contjoinsel);

-- The index is that of a tsvector. Its functions are declared again for our type.
CREATE FUNCTION rdf_words_of_value(rdf_literal, internal, internal) RETURNS internal
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION rdf_words_of_search(rdf_literal, internal, smallint, internal, internal, internal, internal)
    RETURNS internal LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'gin_extract_tsquery';
CREATE FUNCTION rdf_words_consistent(internal, smallint, rdf_literal, integer, internal, internal, internal)
    RETURNS "char" LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'gin_tsquery_triconsistent';
COMMENT ON FUNCTION rdf_words_of_value IS 'GIN support for rdf_literal';
COMMENT ON FUNCTION rdf_words_of_search IS 'GIN support for rdf_literal';
COMMENT ON FUNCTION rdf_words_consistent IS 'GIN support for rdf_literal';
CREATE OPERATOR CLASS rdf_words_ops DEFAULT FOR TYPE rdf_literal USING gin AS
    OPERATOR 1 @@ (rdf_literal, tsquery),
    FUNCTION 1 pg_catalog.gin_cmp_tslexeme(text, text),
    FUNCTION 2 rdf_words_of_value(rdf_literal, internal, internal),
    FUNCTION 3 rdf_words_of_search(rdf_literal, internal, smallint, internal, internal, internal, internal),
    FUNCTION 5 pg_catalog.gin_cmp_prefix(text, text, smallint, internal),
    FUNCTION 6 rdf_words_consistent(internal, smallint, rdf_literal, integer, internal, internal, internal),
    STORAGE text;
