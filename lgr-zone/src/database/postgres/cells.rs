//! Values as `PostgreSQL` takes and gives them.

use std::{borrow::Cow, fmt::Write};

use tokio_postgres::types::{ToSql, Type};

use crate::{
    Error,
    sql::value::{Row, Value},
};

/// `PostgreSQL` cannot store U+0000 in text, so that is written as this noncharacter and `0`. The
/// noncharacter itself is doubled.
const ESCAPE: char = '\u{FFFF}';

/// A row that owns its values.
pub type Cells = Vec<Box<dyn ToSql + Send + Sync>>;

pub fn cells(row: &[Value<'_>]) -> Cells {
    let cell = |value: &Value<'_>| -> Box<dyn ToSql + Send + Sync> {
        match value {
            Value::Number(number) => Box::new(*number),
            Value::Text(text) => Box::new(text.as_deref().map(escape)),
            Value::Truth(truth) => Box::new(*truth),
        }
    };
    row.iter().map(cell).collect()
}

pub fn borrowed(cells: &Cells) -> Vec<&(dyn ToSql + Sync)> {
    cells.iter().map(|cell| &**cell as &(dyn ToSql + Sync)).collect()
}

pub fn types(row: &[Value<'_>]) -> Vec<Type> {
    let of = |value: &Value<'_>| match value {
        Value::Number(_) => Type::INT8,
        Value::Text(_) => Type::TEXT,
        Value::Truth(_) => Type::BOOL,
    };
    row.iter().map(of).collect()
}

pub fn values(row: &tokio_postgres::Row) -> Result<Row<'_>, Error> {
    let value = |(at, column): (usize, &tokio_postgres::Column)| match *column.type_() {
        Type::INT8 => row.try_get(at).map(Value::Number),
        Type::INT4 => {
            row.try_get(at).map(|number: Option<i32>| Value::Number(number.map(i64::from)))
        }
        Type::BOOL => row.try_get(at).map(Value::Truth),
        _ => row.try_get(at).map(|text: Option<&str>| Value::Text(text.map(unescape))),
    };
    let values: Result<_, _> = row.columns().iter().enumerate().map(value).collect();
    values.map_err(|error| Error::Damaged(error.to_string()))
}

pub fn escape(text: &str) -> String {
    if !text.contains('\0') && !text.contains(ESCAPE) {
        return text.into();
    }
    text.replace(ESCAPE, "\u{FFFF}\u{FFFF}").replace('\0', "\u{FFFF}0")
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains(ESCAPE) {
        return text.into();
    }
    let parts = text.split("\u{FFFF}\u{FFFF}").map(|part| part.replace("\u{FFFF}0", "\0"));
    parts.collect::<Vec<_>>().join("\u{FFFF}").into()
}

/// A statement with `$1` for each `?1`, and for the first bare `?`.
pub fn numbered(sql: &str) -> String {
    let mut parts = sql.split('?');
    let mut sql = parts.next().unwrap_or_default().to_owned();
    for (number, part) in (1..).zip(parts) {
        let has_number = part.starts_with(|c: char| c.is_ascii_digit());
        let _ = if has_number { write!(sql, "${part}") } else { write!(sql, "${number}{part}") };
    }
    sql
}
