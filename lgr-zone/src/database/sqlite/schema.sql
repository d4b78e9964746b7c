-- The zone's options. One row.
CREATE TABLE zone (
    id          INTEGER PRIMARY KEY CHECK (id = 1),
    generation  INTEGER NOT NULL,  -- goes up by a random step with each change of tables or schema
    policy      TEXT NOT NULL CHECK (policy IN ('block', 'allocate', 'same-script', 'on-request')),
    idn_only    INTEGER NOT NULL
) STRICT;

-- The zone's own copies of its tables. The common one gives the keys; a lone member is its own.
CREATE TABLE idn_table (
    role        TEXT NOT NULL CHECK (role IN ('member', 'blocking', 'common')),
    name        TEXT NOT NULL,
    repertoire  TEXT NOT NULL,     -- ranges of code points in hex, such as 30-39 61-7A
    xml         TEXT NOT NULL      -- RFC 7940
) STRICT;

-- The zone's name, and then those of its variant TLDs. A zone with no name has no row.
CREATE TABLE tld (
    id          INTEGER PRIMARY KEY,  -- from 0
    a_name      TEXT NOT NULL UNIQUE,
    u_name      TEXT NOT NULL
) STRICT;

-- The tables of a TLD that does not offer them all.
CREATE TABLE tld_table (
    tld         INTEGER NOT NULL,
    table_name  TEXT NOT NULL
) STRICT;

-- One row for each primary label with its variants. The holder is stored only here.
CREATE TABLE registration (
    id          INTEGER PRIMARY KEY,
    owner       TEXT NOT NULL,
    invalid     TEXT,              -- why the current tables would refuse it
    conflict    INTEGER REFERENCES registration ON DELETE SET NULL,  -- one that it collides with
    registrar   TEXT,
    table_name  TEXT,              -- none for a label that no table has accepted
    is_exempted INTEGER NOT NULL DEFAULT 0,  -- the conflict came with an import of older names
    joined      INTEGER            -- in a further TLD: the id that its set began with
) STRICT;
CREATE INDEX registration_conflict ON registration (conflict) WHERE conflict IS NOT NULL;
CREATE INDEX registration_joined ON registration (joined) WHERE joined IS NOT NULL;

-- Primary labels, and their allocated or activated variants. Blocked variants are never stored.
CREATE TABLE label (
    a_label       TEXT NOT NULL,
    u_label       TEXT NOT NULL,
    bucket_key    TEXT NOT NULL,
    registration  INTEGER NOT NULL REFERENCES registration ON DELETE CASCADE,
    is_input      INTEGER NOT NULL,  -- whether it is the primary label
    tld           INTEGER NOT NULL DEFAULT 0,
    is_kept       INTEGER NOT NULL DEFAULT 0,  -- an import brought it, whatever the policy says
    PRIMARY KEY (a_label, tld)
) STRICT, WITHOUT ROWID;
CREATE INDEX label_bucket ON label (bucket_key);
CREATE INDEX label_registration ON label (registration);

-- Labels that are withheld in every TLD, with all that collides with them.
CREATE TABLE reserved (
    id          INTEGER PRIMARY KEY,
    a_label     TEXT NOT NULL UNIQUE,
    u_label     TEXT NOT NULL,
    bucket_key  TEXT NOT NULL,
    reason      TEXT
) STRICT;
CREATE INDEX reserved_bucket ON reserved (bucket_key);
