--
-- PostgreSQL database dump
--


-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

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

--
-- Name: lgr; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA lgr;


--
-- Name: insert_alone(bigint, bigint, text, text, text, bigint, text, text, text); Type: FUNCTION; Schema: lgr; Owner: -
--

CREATE FUNCTION lgr.insert_alone(bigint, bigint, text, text, text, bigint, text, text, text) RETURNS boolean
    LANGUAGE plpgsql
    AS $_$
DECLARE
    -- An assignment is quicker than PERFORM.
    nothing text;
BEGIN
    LOCK TABLE zone IN ROW SHARE MODE;
    nothing := pg_advisory_xact_lock($2);
    WITH added AS (
        INSERT INTO registration (owner, registrar, table_name)
        SELECT $7, $8, $9 FROM zone WHERE generation = $1
            AND NOT EXISTS (SELECT FROM label WHERE bucket_key = $3)
            AND NOT EXISTS (SELECT FROM reserved WHERE bucket_key = $3)
        RETURNING id
    )
    INSERT INTO label SELECT $4, $5, $3, id, true, $6 FROM added;
    RETURN FOUND;
END $_$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: idn_table; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.idn_table (
    rowid bigint NOT NULL,
    role text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    repertoire text NOT NULL COLLATE pg_catalog."C",
    xml text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: idn_table_rowid_seq; Type: SEQUENCE; Schema: lgr; Owner: -
--

ALTER TABLE lgr.idn_table ALTER COLUMN rowid ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lgr.idn_table_rowid_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: ids; Type: SEQUENCE; Schema: lgr; Owner: -
--

CREATE SEQUENCE lgr.ids
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: label; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.label (
    a_label text NOT NULL COLLATE pg_catalog."C",
    u_label text NOT NULL COLLATE pg_catalog."C",
    bucket_key text NOT NULL COLLATE pg_catalog."C",
    registration bigint NOT NULL,
    is_input boolean NOT NULL,
    tld bigint NOT NULL,
    is_kept boolean DEFAULT false NOT NULL
);


--
-- Name: registration; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.registration (
    id bigint DEFAULT nextval('lgr.ids'::regclass) NOT NULL,
    owner text NOT NULL COLLATE pg_catalog."C",
    invalid text COLLATE pg_catalog."C",
    conflict bigint,
    registrar text COLLATE pg_catalog."C",
    table_name text COLLATE pg_catalog."C",
    is_exempted boolean DEFAULT false NOT NULL,
    joined bigint
);


--
-- Name: reserved; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.reserved (
    id bigint DEFAULT nextval('lgr.ids'::regclass) NOT NULL,
    a_label text NOT NULL COLLATE pg_catalog."C",
    u_label text NOT NULL COLLATE pg_catalog."C",
    bucket_key text NOT NULL COLLATE pg_catalog."C",
    reason text COLLATE pg_catalog."C"
);


--
-- Name: tld; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.tld (
    id bigint NOT NULL,
    a_name text NOT NULL COLLATE pg_catalog."C",
    u_name text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: tld_table; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.tld_table (
    tld bigint NOT NULL,
    table_name text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: zone; Type: TABLE; Schema: lgr; Owner: -
--

CREATE TABLE lgr.zone (
    id bigint NOT NULL,
    generation bigint NOT NULL,
    policy text NOT NULL COLLATE pg_catalog."C",
    idn_only boolean NOT NULL,
    version bigint DEFAULT 3 NOT NULL,
    CONSTRAINT zone_id_check CHECK ((id = 1))
);


--
-- Data for Name: idn_table; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.idn_table (rowid, role, name, repertoire, xml) FROM stdin;
4	member	de	6F-6F 73-73 DF-DF	<?xml version="1.0" encoding="UTF-8"?>\n<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">\n  <data>\n    <char cp="006F"/>\n    <char cp="0073"/>\n    <char cp="0073 0073">\n      <var cp="00DF" type="blocked"/>\n    </char>\n    <char cp="00DF">\n      <var cp="0073 0073" type="allocatable"/>\n    </char>\n  </data>\n  <rules>\n    <action disp="blocked" any-variant="blocked lgr-yields"/>\n    <action disp="allocatable" any-variant="allocatable"/>\n    <action disp="valid"/>\n  </rules>\n</lgr>\n
5	member	ru	435-437 43E-43E 451-451	<?xml version="1.0" encoding="UTF-8"?>\n<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">\n  <data>\n    <char cp="006F">\n      <var cp="006F" type="out-of-repertoire-var"/>\n      <var cp="043E" type="blocked"/>\n    </char>\n    <char cp="0435">\n      <var cp="0451" type="allocatable"/>\n    </char>\n    <char cp="0436">\n      <var cp="0437" type="allocatable"/>\n    </char>\n    <char cp="0437">\n      <var cp="0436" type="allocatable"/>\n    </char>\n    <char cp="043E">\n      <var cp="006F" type="allocatable"/>\n    </char>\n    <char cp="0451">\n      <var cp="0435" type="allocatable"/>\n    </char>\n  </data>\n  <rules>\n    <action disp="invalid" any-variant="out-of-repertoire-var"/>\n    <action disp="blocked" any-variant="blocked"/>\n    <action disp="allocatable" any-variant="allocatable"/>\n    <action disp="valid"/>\n  </rules>\n</lgr>\n
6	common	common		<?xml version="1.0" encoding="UTF-8"?>\n<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">\n  <data>\n    <char cp="006F">\n      <var cp="043E" type="blocked"/>\n    </char>\n    <char cp="0073"/>\n    <char cp="0073 0073">\n      <var cp="00DF" type="blocked"/>\n    </char>\n    <char cp="00DF">\n      <var cp="0073 0073" type="blocked"/>\n    </char>\n    <char cp="0435">\n      <var cp="0451" type="blocked"/>\n    </char>\n    <char cp="0436">\n      <var cp="0437" type="blocked"/>\n    </char>\n    <char cp="0437">\n      <var cp="0436" type="blocked"/>\n    </char>\n    <char cp="043E">\n      <var cp="006F" type="blocked"/>\n    </char>\n    <char cp="0451">\n      <var cp="0435" type="blocked"/>\n    </char>\n  </data>\n  <rules>\n    <action disp="blocked" any-variant="blocked"/>\n    <action disp="valid"/>\n  </rules>\n</lgr>\n
\.


--
-- Data for Name: label; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.label (a_label, u_label, bucket_key, registration, is_input, tld, is_kept) FROM stdin;
xn--e1as	ео	еo	1	t	0	f
xn--n1a1b	ёо	еo	1	f	0	f
xn--e1as	ео	еo	2	t	1	f
xn--n1a1b	ёо	еo	2	f	1	f
xn--o-pfa	ßo	sso	3	t	0	f
sso	sso	sso	3	f	0	f
xn--f1a	ж	ж	4	t	0	f
xn--41a	я	я	6	t	0	f
oo	oo	oo	7	t	0	f
xn--n1aa	оо	oo	8	t	0	f
xn--n3h	☃	☃	9	t	0	f
xn--g1a	з	ж	5	t	0	f
\.


--
-- Data for Name: registration; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.registration (id, owner, invalid, conflict, registrar, table_name, is_exempted, joined) FROM stdin;
1	First	\N	\N	R1	ru	f	\N
2	First	\N	\N	R1	ru	f	1
3	Tab\tand\nline	\N	\N	\N	de	f	\N
4	Second	\N	5	\N	ru	f	\N
5	Third	\N	4	\N	ru	f	\N
6		я: U+044F at position 1: not in the repertoire	\N	R2	ru	f	\N
7	Fourth	\N	8	\N	de	t	\N
8	Fifth	\N	7	\N	ru	t	\N
9	Sixth	☃: U+2603 at position 1: not in the repertoire	\N	\N	\N	f	\N
\.


--
-- Data for Name: reserved; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.reserved (id, a_label, u_label, bucket_key, reason) FROM stdin;
11	nic	nic	nic	for the registry
12	xn--61aa	ёё	ее	for the registry
\.


--
-- Data for Name: tld; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.tld (id, a_name, u_name) FROM stdin;
0	example	example
1	test	test
2	invalid	invalid
\.


--
-- Data for Name: tld_table; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.tld_table (tld, table_name) FROM stdin;
2	de
\.


--
-- Data for Name: zone; Type: TABLE DATA; Schema: lgr; Owner: -
--

COPY lgr.zone (id, generation, policy, idn_only, version) FROM stdin;
1	1798155384438472	same-script	f	3
\.


--
-- Name: idn_table_rowid_seq; Type: SEQUENCE SET; Schema: lgr; Owner: -
--

SELECT pg_catalog.setval('lgr.idn_table_rowid_seq', 6, true);


--
-- Name: ids; Type: SEQUENCE SET; Schema: lgr; Owner: -
--

SELECT pg_catalog.setval('lgr.ids', 13, true);


--
-- Name: idn_table idn_table_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.idn_table
    ADD CONSTRAINT idn_table_pkey PRIMARY KEY (rowid);


--
-- Name: label label_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.label
    ADD CONSTRAINT label_pkey PRIMARY KEY (a_label, tld);


--
-- Name: registration registration_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.registration
    ADD CONSTRAINT registration_pkey PRIMARY KEY (id);


--
-- Name: reserved reserved_a_label_key; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.reserved
    ADD CONSTRAINT reserved_a_label_key UNIQUE (a_label);


--
-- Name: reserved reserved_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.reserved
    ADD CONSTRAINT reserved_pkey PRIMARY KEY (id);


--
-- Name: tld tld_a_name_key; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.tld
    ADD CONSTRAINT tld_a_name_key UNIQUE (a_name);


--
-- Name: tld tld_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.tld
    ADD CONSTRAINT tld_pkey PRIMARY KEY (id);


--
-- Name: tld_table tld_table_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.tld_table
    ADD CONSTRAINT tld_table_pkey PRIMARY KEY (tld, table_name);


--
-- Name: zone zone_pkey; Type: CONSTRAINT; Schema: lgr; Owner: -
--

ALTER TABLE ONLY lgr.zone
    ADD CONSTRAINT zone_pkey PRIMARY KEY (id);


--
-- Name: label_bucket; Type: INDEX; Schema: lgr; Owner: -
--

CREATE INDEX label_bucket ON lgr.label USING btree (bucket_key);


--
-- Name: label_registration; Type: INDEX; Schema: lgr; Owner: -
--

CREATE INDEX label_registration ON lgr.label USING btree (registration);


--
-- Name: registration_conflict; Type: INDEX; Schema: lgr; Owner: -
--

CREATE INDEX registration_conflict ON lgr.registration USING btree (conflict) WHERE (conflict IS NOT NULL);


--
-- Name: registration_joined; Type: INDEX; Schema: lgr; Owner: -
--

CREATE INDEX registration_joined ON lgr.registration USING btree (joined) WHERE (joined IS NOT NULL);


--
-- Name: reserved_bucket; Type: INDEX; Schema: lgr; Owner: -
--

CREATE INDEX reserved_bucket ON lgr.reserved USING btree (bucket_key);


--
-- PostgreSQL database dump complete
--


