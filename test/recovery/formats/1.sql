SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA rdf;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE rdf._instances (
    id bigint,
    class bigint,
    uri public.rdf_uri,
    graphs bigint[],
    origin "char"
);
ALTER TABLE ONLY rdf._instances ALTER COLUMN uri SET STATISTICS 0;
ALTER TABLE ONLY rdf._instances REPLICA IDENTITY FULL;
CREATE TABLE rdf."Etcher" (
)
INHERITS (rdf._instances);
ALTER TABLE ONLY rdf."Etcher" ALTER COLUMN uri SET STATISTICS 0;
ALTER TABLE ONLY rdf."Etcher" REPLICA IDENTITY FULL;
CREATE TABLE rdf."Painter" (
)
INHERITS (rdf._instances);
ALTER TABLE ONLY rdf."Painter" ALTER COLUMN uri SET STATISTICS 0;
ALTER TABLE ONLY rdf."Painter" REPLICA IDENTITY FULL;
CREATE TABLE rdf._classes (
    id bigint NOT NULL,
    name text COLLATE pg_catalog."C",
    builtin boolean NOT NULL,
    parents bigint[] NOT NULL,
    ancestors bigint[] NOT NULL,
    home bigint NOT NULL,
    copies bigint[] NOT NULL,
    kinds integer NOT NULL,
    meta boolean NOT NULL,
    literal_type boolean NOT NULL,
    declares integer NOT NULL
);
CREATE TABLE rdf._graphs (
    id bigint NOT NULL
);
CREATE TABLE rdf._store (
    format integer NOT NULL,
    table_limit integer NOT NULL,
    version bigint NOT NULL,
    inference text NOT NULL
);
ALTER TABLE ONLY rdf._store REPLICA IDENTITY FULL;
CREATE SEQUENCE rdf._ids
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE rdf._ids OWNED BY rdf._store.version;
CREATE TABLE rdf._imports (
    uri text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL
);
CREATE TABLE rdf._namespaces (
    prefix text NOT NULL COLLATE pg_catalog."C",
    uri text NOT NULL
);
CREATE TABLE rdf._properties (
    id bigint NOT NULL,
    name text COLLATE pg_catalog."C",
    builtin boolean NOT NULL,
    parents bigint[] NOT NULL,
    ancestors bigint[] NOT NULL,
    home bigint NOT NULL,
    copies bigint[] NOT NULL,
    kinds integer NOT NULL,
    stated_domains bigint[] NOT NULL,
    stated_ranges bigint[] NOT NULL,
    domains bigint[] NOT NULL,
    ranges bigint[] NOT NULL
);
CREATE TABLE rdf._resources (
    id bigint NOT NULL,
    uri public.rdf_uri NOT NULL,
    outline bytea
);
ALTER TABLE ONLY rdf._resources ALTER COLUMN uri SET STATISTICS 0;
ALTER TABLE ONLY rdf._resources ALTER COLUMN outline SET STATISTICS 0;
CREATE TABLE rdf._rules (
    name text NOT NULL COLLATE pg_catalog."C",
    rule text NOT NULL
);
CREATE TABLE rdf._statements (
    subject bigint,
    property bigint,
    object bigint,
    value public.rdf_literal,
    graphs bigint[],
    origin "char"
);
ALTER TABLE ONLY rdf._statements ALTER COLUMN value SET STATISTICS 0;
ALTER TABLE ONLY rdf._statements REPLICA IDENTITY FULL;
CREATE TABLE rdf._tables (
    number bigint NOT NULL,
    name text NOT NULL,
    is_class boolean NOT NULL,
    owner bigint,
    parents bigint[] NOT NULL,
    features integer NOT NULL
);
CREATE TABLE rdf._views (
    name text NOT NULL COLLATE pg_catalog."C",
    query text NOT NULL
);
CREATE TABLE rdf.fact (
)
INHERITS (rdf._statements);
ALTER TABLE ONLY rdf.fact ALTER COLUMN value SET STATISTICS 0;
ALTER TABLE ONLY rdf.fact REPLICA IDENTITY FULL;
CREATE TABLE rdf.paints (
)
INHERITS (rdf._statements);
ALTER TABLE ONLY rdf.paints ALTER COLUMN value SET STATISTICS 0;
ALTER TABLE ONLY rdf.paints REPLICA IDENTITY FULL;
CREATE TABLE rdf."rdfs_subClassOf" (
)
INHERITS (rdf._statements);
ALTER TABLE ONLY rdf."rdfs_subClassOf" ALTER COLUMN value SET STATISTICS 0;
ALTER TABLE ONLY rdf."rdfs_subClassOf" REPLICA IDENTITY FULL;
COPY rdf."Etcher" (id, class, uri, graphs, origin) FROM stdin;
9	4	http://example.org/callot	\N	\N
17	16	http://example.org/durer	\N	c
\.
COPY rdf."Painter" (id, class, uri, graphs, origin) FROM stdin;
5	1	http://example.org/goya	\N	\N
17	16	http://example.org/durer	\N	\N
\.
COPY rdf._classes (id, name, builtin, parents, ancestors, home, copies, kinds, meta, literal_type, declares) FROM stdin;
1	Painter	f	{3}	{1,3}	6	{}	1	f	f	0
3	Artist	f	{}	{3}	1	{}	0	f	f	0
4	Etcher	f	{3}	{3,4}	7	{}	1	f	f	0
16	Master	f	{1,4}	{1,3,4,16}	6	{7}	1	f	f	0
19	Painting	f	{}	{19}	1	{}	1	f	f	0
\.
COPY rdf._graphs (id) FROM stdin;
10
\.
COPY rdf._imports (uri, path) FROM stdin;
\.
COPY rdf._instances (id, class, uri, graphs, origin) FROM stdin;
8	19	http://example.org/maja	\N	i
12	19	http://example.org/saturn	\N	i
\.
COPY rdf._namespaces (prefix, uri) FROM stdin;
ex	http://example.org/
rdfs	http://www.w3.org/2000/01/rdf-schema#
xsd	http://www.w3.org/2001/XMLSchema#
\.
COPY rdf._properties (id, name, builtin, parents, ancestors, home, copies, kinds, stated_domains, stated_ranges, domains, ranges) FROM stdin;
2	subClassOf	t	{}	{2}	4	{}	1	{}	{}	{}	{}
6	type	t	{}	{6}	2	{}	0	{}	{}	{}	{}
7	fact	f	{}	{7}	3	{}	262725	{}	{}	{}	{}
11	paints	f	{}	{11}	5	{}	1	{}	{19}	{}	{19}
18	range	t	{}	{18}	2	{}	1	{}	{}	{}	{}
23	by	f	{}	{23}	2	{}	1	{}	{}	{}	{}
\.
COPY rdf._resources (id, uri, outline) FROM stdin;
1	http://example.org/Painter	\\x05
2	http://www.w3.org/2000/01/rdf-schema#subClassOf	\N
3	http://example.org/Artist	\N
4	http://example.org/Etcher	\\x05
5	http://example.org/goya	\\x020f17
6	http://www.w3.org/1999/02/22-rdf-syntax-ns#type	\N
7	http://example.org/fact	\N
9	http://example.org/callot	\\x08
10	http://example.org/prado	\N
14	_:house	\N
11	http://example.org/paints	\\x25
16	http://example.org/Master	\\x05
17	http://example.org/durer	\\x20
18	http://www.w3.org/2000/01/rdf-schema#range	\N
19	http://example.org/Painting	\N
23	http://example.org/by	\N
8	http://example.org/maja	\\x262f
12	http://example.org/saturn	\\x262f
\.
COPY rdf._rules (name, rule) FROM stdin;
by	[by: (?a <http://example.org/paints> ?b) -> (?b <http://example.org/by> ?a)]
\.
COPY rdf._statements (subject, property, object, value, graphs, origin) FROM stdin;
11	18	19	\N	\N	\N
8	23	5	\N	\N	i
12	23	5	\N	\N	i
\.
COPY rdf._store (format, table_limit, version, inference) FROM stdin;
1	5	24	rdfs
\.
COPY rdf._tables (number, name, is_class, owner, parents, features) FROM stdin;
3	fact	f	7	{2}	125
4	rdfs_subClassOf	f	2	{2}	5
5	paints	f	11	{2}	69
6	Painter	t	1	{1}	3
7	Etcher	t	4	{1}	3
1	_instances	t	\N	{}	131
2	_statements	f	\N	{}	135
\.
COPY rdf._views (name, query) FROM stdin;
Busy	select X from {X}paints{Y}
\.
COPY rdf.fact (subject, property, object, value, graphs, origin) FROM stdin;
5	7	8	\N	\N	\N
5	7	\N	"1746"^^<http://www.w3.org/2001/XMLSchema#integer>	{0,10}	\N
5	7	\N	"1828-04-16"^^<http://www.w3.org/2001/XMLSchema#date>	\N	\N
5	7	\N	"Goya"	\N	\N
5	7	\N	"Goya"@es	\N	\N
5	7	\N	"x"^^<http://example.org/code>	\N	\N
5	7	14	\N	\N	\N
\.
COPY rdf.paints (subject, property, object, value, graphs, origin) FROM stdin;
5	11	8	\N	{10}	\N
5	11	12	\N	{10}	\N
\.
COPY rdf."rdfs_subClassOf" (subject, property, object, value, graphs, origin) FROM stdin;
1	2	3	\N	\N	\N
4	2	3	\N	\N	\N
16	2	1	\N	\N	\N
16	2	4	\N	\N	\N
\.
SELECT pg_catalog.setval('rdf._ids', 24, true);
ALTER TABLE ONLY rdf._classes
    ADD CONSTRAINT _classes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY rdf._graphs
    ADD CONSTRAINT _graphs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY rdf._imports
    ADD CONSTRAINT _imports_pkey PRIMARY KEY (uri);
ALTER TABLE ONLY rdf._namespaces
    ADD CONSTRAINT _namespaces_pkey PRIMARY KEY (prefix);
ALTER TABLE ONLY rdf._properties
    ADD CONSTRAINT _properties_pkey PRIMARY KEY (id);
ALTER TABLE ONLY rdf._resources
    ADD CONSTRAINT _resources_pkey PRIMARY KEY (id);
ALTER TABLE ONLY rdf._rules
    ADD CONSTRAINT _rules_pkey PRIMARY KEY (name);
ALTER TABLE ONLY rdf._tables
    ADD CONSTRAINT _tables_pkey PRIMARY KEY (number);
ALTER TABLE ONLY rdf._views
    ADD CONSTRAINT _views_pkey PRIMARY KEY (name);
CREATE INDEX "Etcher_class_id_idx" ON rdf."Etcher" USING btree (class, id);
CREATE INDEX "Etcher_id_idx" ON rdf."Etcher" USING btree (id);
CREATE INDEX "Painter_class_id_idx" ON rdf."Painter" USING btree (class, id);
CREATE INDEX "Painter_id_idx" ON rdf."Painter" USING btree (id);
CREATE INDEX _classes_ancestors_idx ON rdf._classes USING gin (ancestors);
CREATE INDEX _classes_name_idx ON rdf._classes USING btree (name);
CREATE INDEX _classes_parents_idx ON rdf._classes USING gin (parents);
CREATE INDEX _instances_class_id_idx ON rdf._instances USING btree (class, id);
CREATE INDEX _instances_id_idx ON rdf._instances USING btree (id);
CREATE INDEX _properties_ancestors_idx ON rdf._properties USING gin (ancestors);
CREATE INDEX _properties_name_idx ON rdf._properties USING btree (name);
CREATE INDEX _properties_parents_idx ON rdf._properties USING gin (parents);
CREATE INDEX _resources_rdf_uri_key_idx ON rdf._resources USING btree (public.rdf_uri_key((uri)::public.rdf_term));
CREATE INDEX _statements_object_subject_idx ON rdf._statements USING btree (object, subject) WHERE (object IS NOT NULL);
CREATE INDEX _statements_property_subject_idx ON rdf._statements USING btree (property, subject);
CREATE INDEX _statements_subject_object_idx ON rdf._statements USING btree (subject, object);
CREATE INDEX fact_graphs_idx ON rdf.fact USING gin (graphs) WITH (gin_pending_list_limit='256') WHERE (graphs IS NOT NULL);
CREATE INDEX fact_object_subject_idx ON rdf.fact USING btree (object, subject) WHERE (object IS NOT NULL);
CREATE INDEX fact_rdf_number_key_idx ON rdf.fact USING btree (public.rdf_number_key((value)::public.rdf_term));
CREATE INDEX fact_rdf_text_key_idx ON rdf.fact USING btree (public.rdf_text_key((value)::public.rdf_term));
CREATE INDEX fact_rdf_time_key_idx ON rdf.fact USING btree (public.rdf_time_key((value)::public.rdf_term));
CREATE INDEX fact_subject_object_idx ON rdf.fact USING btree (subject, object);
CREATE INDEX paints_graphs_idx ON rdf.paints USING gin (graphs) WITH (gin_pending_list_limit='256') WHERE (graphs IS NOT NULL);
CREATE INDEX paints_object_subject_idx ON rdf.paints USING btree (object, subject) WHERE (object IS NOT NULL);
CREATE INDEX paints_subject_object_idx ON rdf.paints USING btree (subject, object);
CREATE INDEX "rdfs_subClassOf_object_subject_idx" ON rdf."rdfs_subClassOf" USING btree (object, subject) WHERE (object IS NOT NULL);
CREATE INDEX "rdfs_subClassOf_subject_object_idx" ON rdf."rdfs_subClassOf" USING btree (subject, object);
