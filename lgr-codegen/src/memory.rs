//! Who owns a compiled table's memory. This module holds all of the crate's `unsafe` code.
//!
//! A [`Table`] has no lifetime, since generated ones are statics. One that is made at run time
//! borrows its arrays from an [`Arena`], and [`OwnedTable`] keeps the two together. That is sound
//! because:
//!
//! 1. An arena never moves, changes or drops a value before it is dropped itself.
//! 2. The table is reached only through `&OwnedTable`, so no use of it outlives the arena.
//! 3. Nothing that `&Table` hands out for longer than that borrow points into the arena.
//!    The types see to that: even within `lgr-tables`, the data is lent only for the borrow. The
//!    fields that are declared `'static` cannot take an arena's arrays, and are [interned](intern).

#![allow(unsafe_code)]

use std::{
    cell::RefCell,
    collections::HashSet,
    hash::Hash,
    sync::{Arc, LazyLock, Mutex, PoisonError},
};

use lgr_tables::{
    Table, TableSet,
    v3::{Action, SetData},
    v4::{self, Parts},
};

/// Keeps arrays alive. `Arc`, unlike `Box`, may move while others point at its contents.
pub struct Arena<'a>(RefCell<Vec<Arc<dyn Send + Sync + 'a>>>);

impl<'a> Arena<'a> {
    /// Stores an array for as long as the table that is being built.
    pub fn keep<T: Send + Sync + 'a>(&self, mut values: Vec<T>) -> &'a [T] {
        const { assert!(!std::mem::needs_drop::<T>(), "arrays are dropped in any order") };
        values.shrink_to_fit();
        let values = Arc::new(values);
        let slice = std::ptr::from_ref(values.as_slice());
        self.0.borrow_mut().push(values);
        // SAFETY: only this module makes an arena, with a lifetime `'a` that no caller
        // can name, so the reference can only end up in the table that owns this arena.
        unsafe { &*slice }
    }

    pub fn keep_one<T: Send + Sync + 'a>(&self, value: T) -> &'a T {
        &self.keep(vec![value])[0]
    }

    pub fn keep_text(&self, text: String) -> &'a str {
        self.share(Arc::new(text)).as_str()
    }

    /// Holds on to a value that has other owners, for as long as the table that is being built.
    pub fn share<T: Send + Sync + 'static>(&self, value: Arc<T>) -> &'a T {
        let pointer = Arc::as_ptr(&value);
        self.0.borrow_mut().push(value);
        // SAFETY: as in `keep`.
        unsafe { &*pointer }
    }
}

/// A table with the arrays that it borrows.
pub struct OwnedTable {
    table: Table,
    _arrays: Vec<Arc<dyn Send + Sync>>,
}

impl OwnedTable {
    /// Makes a table of the data that `build` lays out in an arena.
    pub fn build(build: impl for<'a> FnOnce(&Arena<'a>) -> Option<Parts<'a>>) -> Option<Self> {
        let arena = Arena(RefCell::default());
        let table = v4::table(build(&arena)?);
        Some(Self { table, _arrays: arena.0.into_inner() })
    }

    /// The same table under another name. The two share their arrays.
    pub fn renamed(original: &Arc<Self>, name: &str) -> Self {
        let arena = Arena(RefCell::default());
        let original = arena.share(Arc::clone(original)).get();
        let table = v4::table(v4::renamed(original, intern(name)));
        Self { table, _arrays: arena.0.into_inner() }
    }

    pub const fn get(&self) -> &Table {
        &self.table
    }
}

/// A set with the tables and the arrays that it borrows.
#[derive(Clone)]
pub struct OwnedSet {
    set: TableSet<'static>,
    _arrays: Vec<Arc<dyn Send + Sync>>,
}

impl OwnedSet {
    /// Makes a set of the data that `build` lays out over these tables.
    pub fn build(
        tables: &[Arc<OwnedTable>],
        build: impl for<'a> FnOnce(&Arena<'a>, &'a [&'a Table]) -> SetData<'a>,
    ) -> Self {
        let arena = Arena(RefCell::default());
        let tables = tables.iter().map(|table| arena.share(Arc::clone(table)).get());
        let set = TableSet::from_data(build(&arena, arena.keep(tables.collect())));
        Self { set, _arrays: arena.0.into_inner() }
    }

    /// Shortens the set's lifetime to the borrow.
    pub const fn get(&self) -> TableSet<'_> {
        self.set
    }
}

/// When dropped, hands the allocator's free pages back to the system.
///
/// glibc keeps those that lie below a live block, which is 40 MB after a table the size of Chinese.
pub struct Trim(());

impl Trim {
    /// A trim takes milliseconds and visits the whole heap, so small tables go without.
    pub fn for_entries(entries: usize) -> Option<Self> {
        (entries >= 4096).then(|| Self(()))
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
impl Drop for Trim {
    fn drop(&mut self) {
        // SAFETY: this is glibc's signature, and the call touches only free memory.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        // Under another allocator this may be what sets glibc's up, which must not happen twice at once.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock();
        malloc_trim(0);
    }
}

/// Each distinct value, stored once for the life of the process.
type Interned<T> = LazyLock<Mutex<HashSet<&'static T>>>;

fn intern_in<T: ?Sized + Eq + Hash>(values: &Interned<T>, value: &T) -> &'static T
where
    for<'v> Box<T>: From<&'v T>,
{
    let mut values = values.lock().unwrap_or_else(PoisonError::into_inner);
    values.get(value).copied().unwrap_or_else(|| {
        let leaked = &*Box::leak(Box::from(value));
        values.insert(leaked);
        leaked
    })
}

/// A name that the API hands out as `'static`.
pub fn intern(text: &str) -> &'static str {
    static NAMES: Interned<str> = LazyLock::new(Mutex::default);
    intern_in(&NAMES, text)
}

/// The variant types, which `Variant::types` iterates over with no borrow.
pub fn intern_types(types: &[&str]) -> &'static [&'static str] {
    static TYPES: Interned<[&str]> = LazyLock::new(Mutex::default);
    intern_in(&TYPES, &types.iter().map(|name| intern(name)).collect::<Vec<_>>())
}

/// The actions, which `Table::dispositions` iterates over with no borrow.
pub fn intern_actions(actions: &[Action]) -> &'static [Action] {
    static ACTIONS: Interned<[Action]> = LazyLock::new(Mutex::default);
    intern_in(&ACTIONS, actions)
}
