CREATE FUNCTION rdf_set_inference(level text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_set_inference IS 'sets what a store infers: none, hierarchy, rdfs or owl-rl';

CREATE FUNCTION rdf_add_rules(rules text, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_add_rules IS 'adds rules in Jena''s syntax and applies them; returns how many were new';

CREATE FUNCTION rdf_drop_rules(name text DEFAULT NULL, store text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_drop_rules IS 'removes a rule, or all for null, with what they inferred; returns how many';

CREATE FUNCTION rdf_rules(builtin boolean DEFAULT false, store text DEFAULT NULL)
    RETURNS TABLE (name text, level text, rule text) LANGUAGE c STABLE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_rules IS 'a store''s own rules and, if asked for, those of its inference level';

CREATE FUNCTION rdf_why(subject rdf_term, predicate rdf_term, object rdf_term, store text DEFAULT NULL)
    RETURNS TABLE (step integer, depth integer, subject rdf_uri, predicate rdf_uri, object rdf_term,
                   rule text, premises integer[])
    LANGUAGE c STABLE ROWS 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_why IS 'derives a triple from asserted ones, a row for each step; no rows if it does not hold';

CREATE FUNCTION rdf_rule_builtin(name text, VARIADIC inputs rdf_term[]) RETURNS rdf_term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_rule_builtin IS 'evaluates a built-in for the queries that apply rules; null if it fails';

