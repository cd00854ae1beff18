CREATE FUNCTION shacl_validate(shapes text, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS TABLE (focus rdf_term, path text, value rdf_term, severity rdf_uri, component rdf_uri, shape rdf_uri, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_validate IS 'a row for each way in which a graph, or all the others, breaks a graph of shapes';

CREATE FUNCTION shacl_validate_text(document text, graph text DEFAULT NULL, store text DEFAULT NULL)
    RETURNS TABLE (focus rdf_term, path text, value rdf_term, severity rdf_uri, component rdf_uri, shape rdf_uri, message text)
    LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_validate_text IS 'as shacl_validate, for the shapes of a document, which is not stored';

CREATE FUNCTION shacl_report(shapes text, graph text DEFAULT NULL, format text DEFAULT 'turtle', store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_report IS 'the results of shacl_validate as the W3C''s validation report';

CREATE FUNCTION shacl_report_text(
    document text, graph text DEFAULT NULL, format text DEFAULT 'turtle', store text DEFAULT NULL)
    RETURNS text LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_report_text IS 'as shacl_report, for the shapes of a document, which is not stored';

CREATE FUNCTION shacl_enforce(shapes text, store text DEFAULT NULL) RETURNS void LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_enforce IS 'refuses each commit that would leave a violation of a graph of shapes; null ends that';

CREATE FUNCTION shacl_has_failed(shape integer, node rdf_term) RETURNS boolean
    LANGUAGE c STABLE STRICT AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION shacl_has_failed IS 'internal: whether the running validation has found that a node fails a shape';
