//! New rows that go to a table in one statement, as an array for each column.
//!
//! `COPY` would do too. But the database puts no limit on its wait for the rest of a `COPY`, so a
//! client that is cut off in the middle of one could keep its locks for good.

use tokio_postgres::types::{ToSql, Type};

use super::cells::{Cells, escape};
use crate::sql::{Relation, value::Value};

pub struct Batch {
    pub relation: &'static Relation,
    columns: Vec<Column>,
    pub rows: usize,
}

enum Column {
    Numbers(Vec<Option<i64>>),
    Texts(Vec<Option<String>>),
    Truths(Vec<bool>),
}

impl Batch {
    /// An empty one, for rows like this.
    pub fn new(relation: &'static Relation, row: &[Value<'_>]) -> Self {
        let column = |value: &Value<'_>| match value {
            Value::Number(_) => Column::Numbers(Vec::new()),
            Value::Text(_) => Column::Texts(Vec::new()),
            Value::Truth(_) => Column::Truths(Vec::new()),
        };
        Self { relation, columns: row.iter().map(column).collect(), rows: 0 }
    }

    pub fn push(&mut self, row: &[Value<'_>]) {
        for pair in self.columns.iter_mut().zip(row) {
            match pair {
                (Column::Numbers(all), Value::Number(number)) => all.push(*number),
                (Column::Texts(all), Value::Text(text)) => all.push(text.as_deref().map(escape)),
                (Column::Truths(all), Value::Truth(truth)) => all.push(*truth),
                _ => unreachable!("the rows of a relation have the same types"),
            }
        }
        self.rows += 1;
    }

    pub fn sql(&self) -> String {
        let Relation { name, columns, has_id, .. } = self.relation;
        let id = if *has_id { ", id" } else { "" };
        let values = vec!["unnest(?)"; self.columns.len()].join(", ");
        format!("INSERT INTO {name} ({columns}{id}) SELECT {values}")
    }

    pub fn types(&self) -> Vec<Type> {
        let of = |column: &Column| match column {
            Column::Numbers(_) => Type::INT8_ARRAY,
            Column::Texts(_) => Type::TEXT_ARRAY,
            Column::Truths(_) => Type::BOOL_ARRAY,
        };
        self.columns.iter().map(of).collect()
    }

    pub fn into_parameters(self) -> Cells {
        let array = |column| -> Box<dyn ToSql + Send + Sync> {
            match column {
                Column::Numbers(all) => Box::new(all),
                Column::Texts(all) => Box::new(all),
                Column::Truths(all) => Box::new(all),
            }
        };
        self.columns.into_iter().map(array).collect()
    }
}
