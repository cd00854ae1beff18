-- \dx+ and \df+ are a reference only if everything has a comment, and every setting a description.
SELECT pg_describe_object(classid, objid, 0) AS without_comment
FROM pg_depend LEFT JOIN pg_type t ON classid = 'pg_type'::regclass AND t.oid = objid
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'rqlstore') AND deptype = 'e'
  AND (classid IN ('pg_proc'::regclass, 'pg_class'::regclass) OR t.typrelid = 0 AND t.typelem = 0)
  AND obj_description(objid, classid::regclass::text) IS NULL;
SELECT 'a'::rdf_query IS NOT NULL AS is_loaded;
SELECT name, short_desc FROM pg_settings WHERE name LIKE 'rqlstore.%' ORDER BY name;
