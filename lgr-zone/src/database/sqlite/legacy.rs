//! Files of schemas 1 and 2. Neither has TLDs or reserved labels. The first has one table, and may
//! hold capitals.
//!
//! Temporary views, which are no part of the file, show one as schema 3. The first write then makes
//! it so.

use std::sync::Arc;

use rusqlite::{Connection, functions::FunctionFlags};

use super::sql::Stored;
use crate::{
    Error, Name, Problem, SCHEMA,
    error::VERSION,
    model::{registration::Id, tld::FIRST},
    rules::{
        Rules, generation,
        tables::{Tables, Text},
        tlds::Tlds,
    },
    view::{
        View,
        admit::refusal,
        bucket::{Kept, Subject},
    },
};

const DROP_VIEWS: &str = "DROP VIEW IF EXISTS temp.label; DROP VIEW IF EXISTS temp.registration;
    DROP TABLE IF EXISTS temp.reserved;";
const DROP_TABLES: &str = "DROP TABLE IF EXISTS temp.capitals; DROP TABLE IF EXISTS temp.marks;";

const NOTHING_RESERVED: &str =
    "CREATE TEMP TABLE reserved (id, a_label, u_label, bucket_key, reason);";

const OVER_1: &str = "
    CREATE TEMP TABLE capitals AS SELECT *, 0 AS tld, 0 AS is_kept FROM main.label WHERE a_label GLOB 'xn--*[A-Z]*';
    CREATE UNIQUE INDEX temp.capitals_label ON capitals (a_label);
    CREATE INDEX temp.capitals_bucket ON capitals (bucket_key);
    CREATE INDEX temp.capitals_registration ON capitals (registration);
    CREATE TEMP TABLE marks (id INTEGER PRIMARY KEY, invalid TEXT, conflict INTEGER);
    CREATE TEMP VIEW label AS
        SELECT *, 0 AS tld, 0 AS is_kept FROM main.label WHERE a_label NOT GLOB 'xn--*[A-Z]*' UNION ALL SELECT * FROM capitals;
    CREATE TEMP VIEW registration AS
        SELECT id, owner, coalesce(old.invalid, marks.invalid) AS invalid,
            coalesce(old.conflict, marks.conflict) AS conflict, NULL AS registrar,
            (SELECT lgr_table(u_label) FROM main.label WHERE registration = old.id AND is_input) AS table_name,
            0 AS is_exempted, NULL AS joined
        FROM main.registration AS old LEFT JOIN marks USING (id);";

const OVER_2: &str = "
    CREATE TEMP VIEW label AS SELECT *, 0 AS tld, 0 AS is_kept FROM main.label;
    CREATE TEMP VIEW registration AS SELECT *, NULL AS joined FROM main.registration;";

const FROM_1: &str = "
    INSERT INTO zone SELECT id, generation, policy, idn_only FROM zone_1;
    DROP TABLE zone_1;
    ALTER TABLE registration ADD registrar TEXT;
    ALTER TABLE registration ADD table_name TEXT;
    ALTER TABLE registration ADD is_exempted INTEGER NOT NULL DEFAULT 0;
    UPDATE registration SET table_name =
        (SELECT lgr_table(u_label) FROM label WHERE label.registration = id AND is_input);
    UPDATE registration SET invalid = coalesce(registration.invalid, marks.invalid),
        conflict = coalesce(registration.conflict, marks.conflict) FROM marks WHERE marks.id = registration.id;
    UPDATE label SET bucket_key = capitals.bucket_key FROM capitals WHERE capitals.a_label = label.a_label;";

/// The statements of the schema that make these tables and indexes.
fn making(names: &[&str]) -> String {
    statements_for(names, SCHEMA)
}

fn statements_for(names: &[&str], schema: &str) -> String {
    let makes = |statement: &&str| {
        names
            .iter()
            .flat_map(|name| [format!("TABLE {name} ("), format!("INDEX {name} ON")])
            .any(|it| statement.contains(&it))
    };
    // A checkout may have either kind of line end.
    schema.replace("\r\n", "\n").split_inclusive(";\n").filter(makes).collect()
}

fn table(db: &Connection) -> Result<Text, Error> {
    db.query_row("SELECT table_name, table_xml FROM zone", [], |row| {
        Ok(Text::member(row.get(0)?, row.get(1)?))
    })
    .stored()
}

pub fn uncover(db: &Connection) -> Result<(), Error> {
    db.execute_batch(&[DROP_VIEWS, DROP_TABLES].concat()).stored()
}

/// Sets up the views, and returns the zone's rules.
pub fn cover(db: &Connection, version: i64) -> Result<Rules, Error> {
    let (generation, options) = Rules::head(db)?;
    let tables =
        if version == 1 { Tables::compile(&[table(db)?]) } else { Tables::load(db, generation) }?;
    let rules = Rules { generation, options, tables, tlds: Tlds::default() };
    db.execute_batch(NOTHING_RESERVED).stored()?;
    if version == 1 {
        cover_1(db, View::new(db, &rules, &Kept::default()))?;
    } else {
        db.execute_batch(OVER_2).stored()?;
    }
    Ok(rules)
}

/// Rows with capitals get the key of the name that the DNS takes them for, and the marks that follow
/// from that.
fn cover_1(db: &Connection, view: View<'_>) -> Result<(), Error> {
    let ruleset = Arc::clone(view.tables.common().ruleset(db)?);
    let table_of = move |call: &mut rusqlite::functions::Context<'_>| {
        let table = ruleset.as_table();
        let label = call.get::<String>(0)?;
        let is_under_table = !label.is_ascii() || table.check(&label).is_ok();
        Ok(is_under_table.then(|| table.name()))
    };
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_INNOCUOUS;
    db.create_scalar_function("lgr_table", 1, flags, table_of).stored()?;
    db.execute_batch(OVER_1).stored()?;

    let query = "SELECT u_label, a_label, registration FROM capitals ORDER BY registration";
    let rows = view.db.all(query, ())?.into_iter();
    let rows: Vec<(Name, Id)> =
        rows.map(|(u_label, a_label, id)| (Name::new(u_label, a_label), id)).collect();
    for (Name { a_label, .. }, _) in &rows {
        let key = view.tables.key(db, a_label)?;
        view.db.execute("UPDATE capitals SET bucket_key = ? WHERE a_label = ?", (key, a_label))?;
    }
    let mark = "INSERT INTO marks VALUES (?1, ?2, ?3)
        ON CONFLICT DO UPDATE SET invalid = coalesce(invalid, ?2), conflict = coalesce(conflict, ?3)";
    for (name, id) in &rows {
        let why = refusal(view.vet(name, None))?.err().map(Problem::Invalid);
        let invalid = why.map(|why| format!("{}: {why}", name.u_label));
        view.db.execute(mark, (id, invalid, None::<Id>))?;
        let rivals = view.rivals(&Subject::new(&name.a_label, FIRST))?;
        for rival in rivals.iter().filter(|&rival| rival != id) {
            view.db.execute(mark, (id, None::<&str>, rival))?;
            view.db.execute(mark, (rival, None::<&str>, id))?;
        }
    }
    Ok(())
}

/// Rewrites a covered file as schema 3, within the caller's transaction.
pub fn migrate(db: &Connection, rules: &Rules, version: i64) -> Result<(), Error> {
    db.execute_batch(DROP_VIEWS).stored()?;
    if version == 1 {
        let text = table(db)?;
        let tables = making(&["zone", "idn_table"]);
        let batch = format!("ALTER TABLE zone RENAME TO zone_1; {tables} {FROM_1} {DROP_TABLES}");
        db.execute_batch(&batch).stored()?;
        rules.tables.save(db, &[text])?;
    }
    let tables = making(&["tld", "tld_table", "label", "reserved"]);
    let indexes =
        making(&["registration_joined", "label_bucket", "label_registration", "reserved_bucket"]);
    let batch = format!(
        "ALTER TABLE registration ADD joined INTEGER;
        ALTER TABLE label RENAME TO label_2; {tables}
        INSERT INTO label SELECT *, 0, 0 FROM label_2; DROP TABLE label_2; {indexes}
        PRAGMA user_version = {VERSION};"
    );
    db.execute_batch(&batch).stored()?;
    generation::advance(db)
}

#[test]
fn the_schema_is_split_alike_on_a_checkout_with_crlf() {
    let crlf = SCHEMA.lines().collect::<Vec<_>>().join("\r\n");
    let statements = statements_for(&["tld", "label_bucket"], &crlf);
    assert_eq!(statements.matches("CREATE ").count(), 2, "{statements}");
}
