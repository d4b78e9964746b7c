//! Copies a zone to a new file, which is whole or absent however the process ends.

use std::{fs, path::Path};

use rusqlite::{
    Connection,
    backup::{Backup, StepResult},
};

use super::{draft::Draft, sql::Stored};
use crate::Error;

/// Copies the zone at `from` as of one moment, unless `is_sound` then says that it moved meanwhile.
pub fn copy(
    db: &Connection,
    from: &Path,
    to: &Path,
    is_sound: impl FnOnce() -> bool,
) -> Result<(), Error> {
    let mut draft = Draft::new(to)?;
    // In one step, so that no writer can make it start again.
    let outcome = Backup::new(db, &mut draft.db).and_then(|backup| backup.step(-1)).stored()?;
    if outcome != StepResult::Done || !is_sound() {
        return Err(Error::Busy);
    }
    draft.publish(Some(fs::metadata(from)?.permissions()))
}

/// Makes a zone with the rows of one in another database. Only its owner may read it.
#[cfg(feature = "postgres")]
pub fn copy_rows(from: &dyn crate::sql::Storage, to: &Path) -> Result<(), Error> {
    const TABLES: [(&str, &str); 7] = [
        ("zone", "id, generation, policy, idn_only"),
        ("idn_table", "rowid, role, name, repertoire, xml"),
        ("tld", "id, a_name, u_name"),
        ("tld_table", "tld, table_name"),
        (
            "registration",
            "id, owner, invalid, conflict, registrar, table_name, is_exempted, joined",
        ),
        ("label", "a_label, tld, u_label, bucket_key, registration, is_input, is_kept"),
        ("reserved", "id, a_label, u_label, bucket_key, reason"),
    ];
    let draft = Draft::new(to)?;
    super::file::initialize(&draft.db, |db| {
        for (name, columns) in TABLES {
            let marks = columns.split(',').map(|_| "?").collect::<Vec<_>>().join(", ");
            let insert = format!("INSERT INTO {name} ({columns}) VALUES ({marks})");
            from.scan(&format!("SELECT {columns} FROM {name} ORDER BY 1"), &mut |row| {
                db.write(&insert, &row)
            })?;
        }
        Ok(())
    })?;
    draft.publish(None)
}
