CREATE FUNCTION rdf_set_inference(level text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_inference IS 'sets what a store infers: none, hierarchy, rdfs or owl-rl';

