CREATE FUNCTION rdf_validate(store text DEFAULT NULL)
    RETURNS TABLE (severity text, rule text, subject rdf_uri, predicate rdf_uri, object rdf_term, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_validate IS 'a row for each way in which a store breaks its schema or the rules of RDF';


CREATE FUNCTION rdf_validate(profiles boolean, store text DEFAULT NULL)
    RETURNS TABLE (severity text, rule text, subject rdf_uri, predicate rdf_uri, object rdf_term, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_validate(boolean, text) IS 'also says which profiles of OWL 2 the store lies in';
