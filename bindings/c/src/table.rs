//! Getting and freeing tables.

use std::{
    ffi::{CStr, c_char},
    path::Path,
    ptr,
    sync::LazyLock,
    thread,
};

use lgr::TableSet;
use lgr_codegen::{Set, Source};

use crate::boundary::{Buffer, Status, guard, write};

/// A table, or a set of them.
pub struct Table(Origin);

enum Origin {
    Bundled(&'static &'static lgr::Table),
    Loaded(Box<Set>),
}

/// # Safety
///
/// `table` is null, or came from this module and is not freed during `'a`.
pub unsafe fn set_of<'a>(table: *const Table) -> Result<TableSet<'a>, Status> {
    // SAFETY: by the caller's promise.
    Ok(match &unsafe { table.as_ref() }.ok_or(Status::LgrNullPointer)?.0 {
        Origin::Bundled(table) => TableSet::single(table),
        Origin::Loaded(set) => set.as_set(),
    })
}

/// The bundled table with this name, such as "uk", or NULL. It needs no freeing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_bundled(name: *const c_char) -> *const Table {
    static TABLES: LazyLock<Vec<Table>> =
        LazyLock::new(|| lgr::TABLES.iter().map(|table| Table(Origin::Bundled(table))).collect());
    // SAFETY: the header asks for a string or null.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_bytes());
    let index = lgr::TABLES.iter().position(|table| Some(table.name().as_bytes()) == name);
    index.map_or(ptr::null(), |index| &raw const TABLES[index])
}

/// Rules nest deeply, and the caller's stack may be as small as musl's 128 KiB.
const STACK: usize = 16 << 20;

fn load(path: Option<&CStr>) -> Result<Set, String> {
    let path =
        Path::new(path.ok_or("the path is NULL")?.to_str().or(Err("the path is not UTF-8"))?);
    let work = || {
        let sources = if path.is_dir() { Source::dir(path) } else { Ok(vec![Source::file(path)]) };
        sources.and_then(|sources| Set::load(&sources, &[])).map_err(|error| error.to_string())
    };
    thread::scope(|scope| {
        let loader = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
        let loader =
            loader.map_err(|error| format!("cannot start a thread to load on: {error}"))?;
        loader.join().unwrap_or_else(|_| Err("a fault in the library".into()))
    })
}

/// Loads a table from a file in any format, or a set from a folder. Returns NULL if that fails.
///
/// The work is done on a thread of its own, so a small stack is enough.
///
/// `messages`, unless it is NULL, gets the errors, or else any warnings and notes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_load(path: *const c_char, messages: *mut Buffer) -> *mut Table {
    let mut table = ptr::null_mut();
    guard(|| {
        // SAFETY: the header asks for a string or null.
        let text = match load((!path.is_null()).then(|| unsafe { CStr::from_ptr(path) })) {
            Ok(set) => {
                let found = set.members().iter().flat_map(lgr_codegen::Ruleset::diagnostics);
                let text = found.map(ToString::to_string).collect::<Vec<_>>().join("\n");
                table = Box::into_raw(Box::new(Table(Origin::Loaded(set.into()))));
                text
            }
            Err(text) => text,
        };
        // SAFETY: the header asks for a good buffer or null.
        unsafe { write(&text, messages) }
    });
    table
}

/// Frees a table that no call is using. It does nothing to NULL or to a bundled table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_free(table: *const Table) {
    // SAFETY: the header asks for a live table or null, and a loaded one came from a `Box`.
    unsafe {
        if let Some(Table(Origin::Loaded(_))) = table.as_ref() {
            drop(Box::from_raw(table.cast_mut()));
        }
    }
}
