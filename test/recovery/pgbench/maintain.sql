\set limit random(0, 30)
SELECT rdf_maintain(table_limit => :limit);
