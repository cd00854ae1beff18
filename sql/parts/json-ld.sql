CREATE FUNCTION rdf_map_context(uri text, document text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_map_context(text, text, text) IS 'gives the JSON-LD context that a URL names; null forgets it';
CREATE FUNCTION rdf_map_context(uri text, document jsonb, store text DEFAULT NULL) RETURNS void
    LANGUAGE sql RETURN rdf_map_context(uri, document::text, store);
COMMENT ON FUNCTION rdf_map_context(text, jsonb, text) IS 'gives the JSON-LD context that a URL names';

CREATE FUNCTION rdf_load_json(
    document jsonb, store text DEFAULT NULL, base text DEFAULT NULL, graph text DEFAULT NULL,
    mode text DEFAULT 'tolerant', validate boolean DEFAULT false,
    OUT triples bigint, OUT added bigint, OUT duplicates bigint, OUT skipped bigint, OUT warnings bigint)
    LANGUAGE sql RETURN rdf_load_text(document::text, store, 'jsonld', base, graph, mode, validate);
COMMENT ON FUNCTION rdf_load_json IS 'loads a document of JSON-LD';
