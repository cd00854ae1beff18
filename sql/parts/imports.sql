CREATE FUNCTION rdf_map_import(uri text, path text, store text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION rdf_map_import IS 'names the server file that owl:imports of a URI loads; a null path forgets it';

