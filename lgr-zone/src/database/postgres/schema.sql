-- The tables are those of the SQLite file. Text has the collation "C", so that it is compared and
-- ordered by its bytes. There are no foreign keys, which cost a query for each row that is added;
-- `verify` tests the references.
CREATE TABLE zone (
    id          bigint PRIMARY KEY CHECK (id = 1),
    generation  bigint NOT NULL,
    policy      text COLLATE "C" NOT NULL,
    idn_only    boolean NOT NULL,
    version     bigint NOT NULL DEFAULT 3
);

CREATE TABLE idn_table (
    rowid       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    role        text COLLATE "C" NOT NULL,
    name        text COLLATE "C" NOT NULL,
    repertoire  text COLLATE "C" NOT NULL,
    xml         text COLLATE "C" NOT NULL
);

CREATE TABLE tld (
    id          bigint PRIMARY KEY,
    a_name      text COLLATE "C" NOT NULL UNIQUE,
    u_name      text COLLATE "C" NOT NULL
);

CREATE TABLE tld_table (
    tld         bigint NOT NULL,
    table_name  text COLLATE "C" NOT NULL,
    PRIMARY KEY (tld, table_name)
);

CREATE SEQUENCE ids;

CREATE TABLE registration (
    id          bigint PRIMARY KEY DEFAULT nextval('ids'),
    owner       text COLLATE "C" NOT NULL,
    invalid     text COLLATE "C",
    conflict    bigint,
    registrar   text COLLATE "C",
    table_name  text COLLATE "C",
    is_exempted boolean NOT NULL DEFAULT false,
    joined      bigint
);
CREATE INDEX registration_conflict ON registration (conflict) WHERE conflict IS NOT NULL;
CREATE INDEX registration_joined ON registration (joined) WHERE joined IS NOT NULL;

CREATE TABLE label (
    a_label       text COLLATE "C" NOT NULL,
    u_label       text COLLATE "C" NOT NULL,
    bucket_key    text COLLATE "C" NOT NULL,
    registration  bigint NOT NULL,
    is_input      boolean NOT NULL,
    tld           bigint NOT NULL,
    is_kept       boolean NOT NULL DEFAULT false,
    PRIMARY KEY (a_label, tld)
);
CREATE INDEX label_bucket ON label (bucket_key);
CREATE INDEX label_registration ON label (registration);

CREATE TABLE reserved (
    id          bigint PRIMARY KEY DEFAULT nextval('ids'),
    a_label     text COLLATE "C" NOT NULL UNIQUE,
    u_label     text COLLATE "C" NOT NULL,
    bucket_key  text COLLATE "C" NOT NULL,
    reason      text COLLATE "C"
);
CREATE INDEX reserved_bucket ON reserved (bucket_key);

-- Takes a writer's locks, and stores a registration if the zone is of this generation and the bucket
-- is empty. Each statement sees what was committed before it began, so the last sees past the locks.
CREATE FUNCTION insert_alone(bigint, bigint, text, text, text, bigint, text, text, text)
RETURNS boolean LANGUAGE plpgsql AS $$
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
END $$;
