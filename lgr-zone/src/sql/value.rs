//! What goes into a query, and what comes out.

use std::borrow::Cow;

use crate::Error;

/// A parameter or a cell. A missing one keeps its type, which `PostgreSQL` needs to know.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    Number(Option<i64>),
    Text(Option<Cow<'a, str>>),
    Truth(bool),
}

pub type Row<'a> = Vec<Value<'a>>;

pub trait ToValue {
    const MISSING: Value<'static> = Value::Number(None);

    fn to_value(&self) -> Value<'_>;
}

impl ToValue for i64 {
    fn to_value(&self) -> Value<'_> {
        Value::Number(Some(*self))
    }
}

impl ToValue for bool {
    fn to_value(&self) -> Value<'_> {
        Value::Truth(*self)
    }
}

impl ToValue for str {
    const MISSING: Value<'static> = Value::Text(None);

    fn to_value(&self) -> Value<'_> {
        Value::Text(Some(self.into()))
    }
}

impl ToValue for String {
    const MISSING: Value<'static> = str::MISSING;

    fn to_value(&self) -> Value<'_> {
        self.as_str().to_value()
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    const MISSING: Value<'static> = T::MISSING;

    fn to_value(&self) -> Value<'_> {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value<'_> {
        self.as_ref().map_or(T::MISSING, T::to_value)
    }
}

pub trait FromValue: Sized {
    fn from_value(value: Value<'_>) -> Option<Self>;
}

impl FromValue for i64 {
    fn from_value(value: Value<'_>) -> Option<Self> {
        if let Value::Number(number) = value { number } else { None }
    }
}

/// `SQLite` keeps these as numbers.
impl FromValue for bool {
    fn from_value(value: Value<'_>) -> Option<Self> {
        if let Value::Truth(truth) = value {
            Some(truth)
        } else {
            Some(i64::from_value(value)? != 0)
        }
    }
}

impl FromValue for String {
    fn from_value(value: Value<'_>) -> Option<Self> {
        if let Value::Text(text) = value { text.map(Cow::into_owned) } else { None }
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value<'_>) -> Option<Self> {
        match value {
            Value::Number(None) | Value::Text(None) => Some(None),
            given => T::from_value(given).map(Some),
        }
    }
}

/// The parameters of a query: a tuple, or an array.
pub trait ToRow {
    fn to_row(&self) -> Row<'_>;
}

impl ToRow for () {
    fn to_row(&self) -> Row<'_> {
        Vec::new()
    }
}

impl<T: ToValue, const N: usize> ToRow for [T; N] {
    fn to_row(&self) -> Row<'_> {
        self.iter().map(T::to_value).collect()
    }
}

/// What a row of a result becomes: a tuple, or its one value.
pub trait FromRow: Sized {
    fn from_cells<'a>(cells: &mut impl Iterator<Item = Value<'a>>) -> Option<Self>;

    fn from_row(row: Row<'_>) -> Result<Self, Error> {
        let damaged = || Error::Damaged("a value is missing, or has the wrong type".into());
        Self::from_cells(&mut row.into_iter()).ok_or_else(damaged)
    }
}

impl<T: FromValue> FromRow for T {
    fn from_cells<'a>(cells: &mut impl Iterator<Item = Value<'a>>) -> Option<Self> {
        T::from_value(cells.next()?)
    }
}

macro_rules! tuples {
    ($($($name:ident $place:tt)*;)*) => {$(
        impl<$($name: ToValue),*> ToRow for ($($name,)*) {
            fn to_row(&self) -> Row<'_> {
                vec![$(self.$place.to_value()),*]
            }
        }

        /// A tuple within a tuple takes several cells.
        impl<$($name: FromRow),*> FromRow for ($($name,)*) {
            fn from_cells<'a>(cells: &mut impl Iterator<Item = Value<'a>>) -> Option<Self> {
                Some(($($name::from_cells(cells)?,)*))
            }
        }
    )*};
}

tuples! {
    A 0 B 1;
    A 0 B 1 C 2;
    A 0 B 1 C 2 D 3;
    A 0 B 1 C 2 D 3 E 4;
    A 0 B 1 C 2 D 3 E 4 F 5;
    A 0 B 1 C 2 D 3 E 4 F 5 G 6;
}
