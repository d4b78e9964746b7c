//! Getting and freeing tables.

use std::{
    ffi::{CStr, c_char},
    ptr,
    sync::LazyLock,
};

use lgr::{Diagnostic, Error, TableOptions, Tables};

use crate::boundary::{Buffer, Status, guard, write};

/// A table, or a set of them.
pub struct Table {
    tables: Tables,
    is_static: bool,
}

/// How to read tables. Set it all to zero, and then fill in what you need.
#[repr(C)]
pub struct Options {
    /// Contexts to remove, such as "extended-cp", with NULL after the last.
    pub lift: *const *const c_char,
    /// Tables whose variants block too and that admit nothing, with NULL after the last. The other
    /// options do not apply to them.
    pub blocking: *const *const c_char,
    /// The layout of text tables: "list", "canonical", "rfc3743", "rfc4290" or "sharikov".
    pub dialect: *const c_char,
    /// The encoding of tables that do not declare their own, such as "koi8-u".
    pub encoding: *const c_char,
    /// Whether to include the variants that a Sharikov-style table needs only under case folding.
    pub case_folding: bool,
}

/// # Safety
///
/// `table` is null, or came from this module and is not freed during `'a`.
pub unsafe fn tables_of<'a>(table: *const Table) -> Result<&'a Tables, Status> {
    // SAFETY: by the caller's promise.
    unsafe { table.as_ref() }.map(|table| &table.tables).ok_or(Status::LgrNullPointer)
}

/// # Safety
///
/// `text` is null, or ends in NUL.
unsafe fn string(text: *const c_char) -> Result<Option<String>, String> {
    // SAFETY: by the caller's promise.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) });
    let decode =
        |text: &CStr| text.to_str().map(String::from).map_err(|_| format!("{text:?} is not UTF-8"));
    text.map(decode).transpose()
}

/// # Safety
///
/// `list` is null, or has strings up to a null.
unsafe fn strings<T: From<String>>(list: *const *const c_char) -> Result<Vec<T>, String> {
    let indices = (0..).take_while(|_| !list.is_null());
    // SAFETY: by the caller's promise, and nothing is read past the null.
    let all = indices.map_while(|index| unsafe { string(*list.add(index)) }.transpose());
    all.map(|text| text.map(T::from)).collect()
}

type Open<T> = fn(String, &TableOptions) -> Result<T, Error>;

/// Opens tables or zones, and writes the errors, or else any warnings and notes.
///
/// # Safety
///
/// The pointers are as `lgr_table_load_with` asks.
pub unsafe fn load<T: Send + 'static>(
    name: *const c_char,
    options: *const Options,
    messages: *mut Buffer,
    open: Open<T>,
    diagnostics: fn(&T) -> &[Diagnostic],
) -> Option<T> {
    // A panic must leave a message too, or the caller's buffer would keep its older text.
    let (mut loaded, mut text) = (None, String::from("a fault in the library"));
    guard(|| {
        // SAFETY: by the caller's promise.
        let outcome = unsafe { open_on_thread(name, options, open) }.map(|opened| {
            let found = diagnostics(loaded.insert(opened)).iter().map(ToString::to_string);
            found.collect::<Vec<_>>().join("\n")
        });
        text = outcome.unwrap_or_else(|errors| errors);
        Ok(())
    });
    // SAFETY: by the caller's promise.
    guard(|| unsafe { write(&text, messages) });
    loaded
}

/// # Safety
///
/// As for [`load`].
unsafe fn open_on_thread<T: Send + 'static>(
    name: *const c_char,
    given: *const Options,
    open: Open<T>,
) -> Result<T, String> {
    let mut options = TableOptions::for_bindings();
    // SAFETY: by the caller's promise.
    let name = unsafe {
        if let Some(given) = given.as_ref() {
            (options.lift, options.blocking) = (strings(given.lift)?, strings(given.blocking)?);
            options.dialect = string(given.dialect)?.map(|name| name.parse()).transpose()?;
            (options.encoding, options.case_folding) =
                (string(given.encoding)?, given.case_folding);
        }
        string(name)?.ok_or("the path is NULL")?
    };
    // The caller's stack may be as small as musl's 128 KiB.
    lgr_codegen::internal::threads::on_large_stack(|| {
        open(name, &options).map_err(|it| it.to_string())
    })
    .map_err(|error| format!("cannot start a thread to load on: {error}"))?
}

/// The bundled table with this name, such as "uk", or NULL. It needs no freeing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_bundled(name: *const c_char) -> *const Table {
    static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
        let opened = lgr::TABLES.iter().filter_map(|table| Tables::bundled(table.name()));
        opened.map(|tables| Table { tables, is_static: true }).collect()
    });
    // SAFETY: the header asks for a string or null.
    let name = unsafe { string(name) }.unwrap_or_default();
    let is_named = |table: &&Table| table.tables.only().map(lgr::Table::name) == name.as_deref();
    TABLES.iter().find(is_named).map_or(ptr::null(), ptr::from_ref)
}

/// Loads a table from a file in any format, or a set from a folder. Returns NULL if that fails.
///
/// What is no path may be a bundled name, or a name under `LGR_TABLES`. The work is done on a thread
/// of its own, so a small stack is enough.
///
/// `messages`, unless it is NULL, gets the errors, or else any warnings and notes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_load(path: *const c_char, messages: *mut Buffer) -> *mut Table {
    // SAFETY: the arguments are passed on as they are.
    unsafe { lgr_table_load_with(path, ptr::null(), messages) }
}

/// `lgr_table_load`, with options unless they are NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_load_with(
    path: *const c_char,
    options: *const Options,
    messages: *mut Buffer,
) -> *mut Table {
    // SAFETY: the header asks for good pointers or null.
    let tables = unsafe { load(path, options, messages, Tables::open_with, Tables::diagnostics) };
    tables
        .map_or(ptr::null_mut(), |tables| Box::into_raw(Table { tables, is_static: false }.into()))
}

/// Frees a table that no call is using. It does nothing to NULL or to a bundled table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_table_free(table: *const Table) {
    // SAFETY: the header asks for a live table or null, and a loaded one came from a `Box`.
    unsafe {
        if table.as_ref().is_some_and(|table| !table.is_static) {
            drop(Box::from_raw(table.cast_mut()));
        }
    }
}
