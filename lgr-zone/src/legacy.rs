//! Files of schema 1, which has one table and may hold capitals.
//!
//! Temporary views, which are no part of the file, show one as schema 2. The first write then makes
//! it so.

use std::sync::Arc;

use rusqlite::{Connection, functions::FunctionFlags};

use crate::{
    Error, Name, Problem, SCHEMA,
    admission::refusal,
    bucket::{Id, Subject},
    error::{Stored, VERSION},
    queries::View,
    tables::Text,
};

const DROP_VIEWS: &str = "DROP VIEW IF EXISTS temp.label; DROP VIEW IF EXISTS temp.registration;";
const DROP_TABLES: &str = "DROP TABLE IF EXISTS temp.capitals; DROP TABLE IF EXISTS temp.marks;";

const OVERLAY: &str = "
    CREATE TEMP TABLE capitals AS SELECT * FROM main.label WHERE a_label GLOB 'xn--*[A-Z]*';
    CREATE UNIQUE INDEX temp.capitals_label ON capitals (a_label);
    CREATE INDEX temp.capitals_bucket ON capitals (bucket_key);
    CREATE INDEX temp.capitals_registration ON capitals (registration);
    CREATE TEMP TABLE marks (id INTEGER PRIMARY KEY, invalid TEXT, conflict INTEGER);
    CREATE TEMP VIEW label AS
        SELECT * FROM main.label WHERE a_label NOT GLOB 'xn--*[A-Z]*' UNION ALL SELECT * FROM capitals;
    CREATE TEMP VIEW registration AS
        SELECT id, owner, coalesce(old.invalid, marks.invalid) AS invalid,
            coalesce(old.conflict, marks.conflict) AS conflict, NULL AS registrar,
            (SELECT lgr_table(u_label) FROM main.label WHERE registration = old.id AND is_input) AS table_name,
            0 AS is_exempted
        FROM main.registration AS old LEFT JOIN marks USING (id);";

const MIGRATION: &str = "
    INSERT INTO zone SELECT id, generation + 1, policy, idn_only FROM zone_1;
    DROP TABLE zone_1;
    ALTER TABLE registration ADD registrar TEXT;
    ALTER TABLE registration ADD table_name TEXT;
    ALTER TABLE registration ADD is_exempted INTEGER NOT NULL DEFAULT 0;
    UPDATE registration SET table_name =
        (SELECT lgr_table(u_label) FROM label WHERE label.registration = id AND is_input);
    UPDATE registration SET invalid = coalesce(registration.invalid, marks.invalid),
        conflict = coalesce(registration.conflict, marks.conflict) FROM marks WHERE marks.id = registration.id;
    UPDATE label SET bucket_key = capitals.bucket_key FROM capitals WHERE capitals.a_label = label.a_label;";

pub fn table(db: &Connection) -> Result<Text, Error> {
    db.query_row("SELECT table_name, table_xml FROM zone", [], |row| {
        Ok(Text::member(row.get(0)?, row.get(1)?))
    })
    .stored()
}

pub fn uncover(db: &Connection) -> Result<(), Error> {
    db.execute_batch(&[DROP_VIEWS, DROP_TABLES].concat()).stored()
}

/// Sets up the views. Rows with capitals get the key of the name that the DNS takes them for, and
/// the marks that follow from that.
pub fn cover(view: View<'_>) -> Result<(), Error> {
    let ruleset = Arc::clone(view.tables.common().ruleset(view.db)?);
    let table_of = move |call: &mut rusqlite::functions::Context<'_>| {
        let (table, label) = (ruleset.as_table(), call.get::<String>(0)?);
        Ok((!label.is_ascii() || table.check(&label).is_ok()).then(|| table.name()))
    };
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_INNOCUOUS;
    view.db.create_scalar_function("lgr_table", 1, flags, table_of).stored()?;
    view.db.execute_batch(OVERLAY).stored()?;

    let query = "SELECT u_label, a_label, registration FROM capitals ORDER BY registration";
    let rows: Vec<(Name, Id)> =
        view.all(query, [], |row| Ok((Name::from_row(row)?, row.get(2)?)))?;
    for (Name { a_label, .. }, _) in &rows {
        let key = view.tables.key(view.db, a_label)?;
        view.execute("UPDATE capitals SET bucket_key = ? WHERE a_label = ?", (key, a_label))?;
    }
    let mark = "INSERT INTO marks VALUES (?1, ?2, ?3)
        ON CONFLICT DO UPDATE SET invalid = coalesce(invalid, ?2), conflict = coalesce(conflict, ?3)";
    for (name, id) in &rows {
        let why = refusal(view.vet(name, None))?.err().map(Problem::Invalid);
        view.execute(mark, (id, why.map(|why| format!("{}: {why}", name.u_label)), None::<Id>))?;
        for rival in view.rivals(&Subject::new(&name.a_label))?.iter().filter(|&rival| rival != id)
        {
            view.execute(mark, (id, None::<&str>, rival))?;
            view.execute(mark, (rival, None::<&str>, id))?;
        }
    }
    Ok(())
}

/// Rewrites a covered file as schema 2, within the caller's transaction.
pub fn migrate(view: View<'_>) -> Result<(), Error> {
    let text = table(view.db)?;
    let new_tables: String = SCHEMA.split_inclusive("STRICT;").take(2).collect();
    let batch = format!(
        "{DROP_VIEWS} ALTER TABLE zone RENAME TO zone_1; {new_tables} {MIGRATION} {DROP_TABLES}
        PRAGMA user_version = {VERSION};"
    );
    view.db.execute_batch(&batch).and_then(|()| view.tables.save(view.db, &[text])).stored()
}
