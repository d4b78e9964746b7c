-- The table that the zone was made with, and its options. One row.
CREATE TABLE zone (
    id          INTEGER PRIMARY KEY CHECK (id = 1),
    generation  INTEGER NOT NULL,  -- goes up with each change of table
    policy      TEXT NOT NULL CHECK (policy IN ('block', 'allocate', 'same-script')),
    idn_only    INTEGER NOT NULL,
    table_name  TEXT NOT NULL,
    table_xml   TEXT NOT NULL      -- RFC 7940
) STRICT;

-- One row for each bundle. The owner is stored only here.
CREATE TABLE registration (
    id          INTEGER PRIMARY KEY,
    owner       TEXT NOT NULL,
    invalid     TEXT,              -- why the current table would refuse the bundle
    conflict    INTEGER REFERENCES registration ON DELETE SET NULL  -- one that it collides with
) STRICT;
CREATE INDEX registration_conflict ON registration (conflict) WHERE conflict IS NOT NULL;

-- The input label and the allocated members of each bundle. Blocked variants are never stored.
CREATE TABLE label (
    a_label       TEXT PRIMARY KEY,
    u_label       TEXT NOT NULL,
    bucket_key    TEXT NOT NULL,
    registration  INTEGER NOT NULL REFERENCES registration ON DELETE CASCADE,
    is_input      INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX label_bucket ON label (bucket_key);
CREATE INDEX label_registration ON label (registration);
