//! What the rules need from a database, within one transaction.
//!
//! The rules are written once, in the SQL that `SQLite` and `PostgreSQL` share. Parameters are `?`
//! or `?1`, and text is ordered by its bytes.

pub mod value;

use crate::{
    Error,
    model::registration::Id,
    sql::value::{FromRow, Row, ToRow, Value},
};

/// A table that rows may be added to in bulk.
#[derive(Debug)]
#[cfg_attr(not(feature = "postgres"), expect(dead_code, reason = "SQLite needs only `insert`"))]
pub struct Relation {
    pub name: &'static str,
    /// All that a new row has, but for any `id`.
    pub columns: &'static str,
    pub has_id: bool,
    /// The place of `bucket_key` among the columns.
    pub key: Option<usize>,
    pub insert: &'static str,
}

macro_rules! relations {
    ($($constant:ident: $name:literal, $columns:literal, $marks:literal, $has_id:literal, $key:expr;)*) => {$(
        pub const $constant: &Relation = &Relation {
            name: $name,
            columns: $columns,
            has_id: $has_id,
            key: $key,
            insert: concat!("INSERT INTO ", $name, " (", $columns, ") VALUES (", $marks, ")"),
        };
    )*};
}

relations! {
    REGISTRATION: "registration", "owner, registrar, table_name, joined", "?, ?, ?, ?", true, None;
    LABEL: "label", "a_label, u_label, bucket_key, registration, is_input, tld", "?, ?, ?, ?, ?, ?", false, Some(2);
    RESERVED: "reserved", "a_label, u_label, bucket_key, reason", "?, ?, ?, ?", true, Some(2);
}

pub type Visit<'a> = &'a mut dyn FnMut(Row<'_>) -> Result<(), Error>;

/// A write may be put off until the next query or the commit, and may then fail there.
pub trait Storage {
    /// Visits the rows of a query that has few.
    fn query(&self, sql: &str, params: &[Value<'_>], visit: Visit<'_>) -> Result<(), Error>;

    /// Visits any number of rows in constant memory. `visit` may use the storage meanwhile.
    fn scan(&self, sql: &str, visit: Visit<'_>) -> Result<(), Error>;

    fn write(&self, sql: &str, params: &[Value<'_>]) -> Result<(), Error>;

    /// Adds a row, and returns its id if it has one.
    fn append(&self, relation: &'static Relation, row: &[Value<'_>]) -> Result<Id, Error>;

    /// False only if no stored or reserved label has this key. That saves the query.
    fn may_hold(&self, _key: &str) -> Result<bool, Error> {
        Ok(true)
    }

    /// What the database itself finds wrong with what it stores.
    fn damage(&self) -> Result<Vec<String>, Error> {
        Ok(Vec::new())
    }
}

#[expect(clippy::needless_pass_by_value, reason = "parameters are written in place, as tuples")]
impl dyn Storage + '_ {
    pub fn all<T: FromRow>(&self, sql: &str, params: impl ToRow) -> Result<Vec<T>, Error> {
        let mut rows = Vec::new();
        self.query(sql, &params.to_row(), &mut |row| {
            rows.push(T::from_row(row)?);
            Ok(())
        })?;
        Ok(rows)
    }

    /// The last row of a query, which mostly has just one.
    pub fn last<T: FromRow>(&self, sql: &str, params: impl ToRow) -> Result<Option<T>, Error> {
        Ok(self.all(sql, params)?.pop())
    }

    /// [`scan`](Storage::scan), with typed rows and the caller's own error.
    pub fn each<T: FromRow, E: From<Error>>(
        &self,
        sql: &str,
        mut visit: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        // A scan stops only for an `Error`. So the caller's own is kept here, and a stand-in stops it.
        let mut own_error = None;
        let result = self.scan(sql, &mut |row| {
            visit(T::from_row(row)?).map_err(|error| {
                own_error = Some(error);
                Error::Storage("stopped".into())
            })
        });
        match own_error {
            Some(error) => Err(error),
            None => Ok(result?),
        }
    }

    pub fn execute(&self, sql: &str, params: impl ToRow) -> Result<(), Error> {
        self.write(sql, &params.to_row())
    }

    pub fn add(&self, relation: &'static Relation, row: impl ToRow) -> Result<Id, Error> {
        self.append(relation, &row.to_row())
    }
}
