//! The C ABI. `include/lgr.h` is made from this crate, and states what callers must uphold.

#![allow(unsafe_code, reason = "C's pointers cannot be read without")]
#![allow(clippy::missing_safety_doc, reason = "the header's first lines hold for every function")]

mod boundary;
mod names;
mod table;

use std::ffi::{c_char, c_int, c_void};

use lgr::Verdict;

pub use self::{
    boundary::{Buffer, Status},
    names::{
        LGR_LOOKUP, LGR_REGISTRATION, LGR_URL, NameRules, NameTexts, Zones, lgr_check_name,
        lgr_zones_free, lgr_zones_load,
    },
    table::{
        Options, Table, lgr_table_bundled, lgr_table_free, lgr_table_load, lgr_table_load_with,
    },
};
use self::{
    boundary::{guard, guard_text, read, write},
    table::tables_of,
};

/// Whether a U-label or lower-case LDH label meets IDNA2008 and the table.
///
/// This is the hot path, and takes the label as it stands. `lgr_check` also reads A-labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_is_valid(
    table: *const Table,
    bytes: *const c_char,
    length: usize,
) -> bool {
    let mut is_valid = false;
    guard(|| {
        // SAFETY: the header asks for good pointers or null.
        is_valid = unsafe { tables_of(table)?.is_valid(read(bytes, length)?) };
        Ok(())
    });
    is_valid
}

/// Checks a label in either form.
///
/// With `LGR_OK`, `text` gets the disposition, such as "valid" or "blocked". With `LGR_INVALID` it
/// gets the reason, with advice. It may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_check(
    table: *const Table,
    bytes: *const c_char,
    length: usize,
    text: *mut Buffer,
) -> Status {
    let mut words = String::new();
    let status = guard(|| {
        // SAFETY: the header asks for good pointers or null.
        let verdict = match unsafe { (tables_of(table)?, read(bytes, length)) } {
            (tables, Ok(label)) => tables.check(label),
            (_, Err(Status::LgrInvalid)) => Verdict::unreadable("not UTF-8".into()),
            (_, Err(status)) => return Err(status),
        };
        let outcome = if verdict.reason.is_some() { Err(Status::LgrInvalid) } else { Ok(()) };
        words = verdict.reason.unwrap_or_else(|| verdict.disposition.to_string());
        outcome
    });
    // SAFETY: as above.
    match unsafe { write(&words, text) } {
        Err(short @ Status::LgrShortBuffer) if !words.is_empty() => short,
        _ => status,
    }
}

/// Whether two labels in either form collide: 1 if so, 0 if not, and otherwise a negative
/// `lgr_status`. So only 0 means that there is no collision.
///
/// Text that is not a label as it stands, such as a whole name, gives `LGR_INVALID` in place of 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_collides(
    table: *const Table,
    a: *const c_char,
    a_length: usize,
    b: *const c_char,
    b_length: usize,
) -> c_int {
    let mut collides = false;
    let status = guard(|| {
        // SAFETY: the header asks for good pointers or null.
        let (tables, a, b) = unsafe { (tables_of(table)?, read(a, a_length)?, read(b, b_length)?) };
        collides = tables.collides_leniently(a, b).or(Err(Status::LgrInvalid))?;
        Ok(())
    });
    if collides { 1 } else { status as c_int }
}

/// Writes a key that is equal for any two labels that collide. It changes with `lgr_key_version`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_bucket_key(
    table: *const Table,
    bytes: *const c_char,
    length: usize,
    key: *mut Buffer,
) -> Status {
    // SAFETY: the header asks for good pointers or null.
    unsafe {
        guard_text(key, || {
            Ok(tables_of(table)?.as_set().bucket_key(read(bytes, length)?).to_string())
        })
    }
}

/// Writes 16 hexadecimal digits that differ between two tables if any label's bucket key does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_key_version(table: *const Table, version: *mut Buffer) -> Status {
    // SAFETY: the header asks for good pointers or null.
    unsafe { guard_text(version, || Ok(format!("{:016x}", tables_of(table)?.key_version()))) }
}

/// Writes a label in ASCII form, for which 64 bytes are enough. It converts and does not validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_to_a_label(
    bytes: *const c_char,
    length: usize,
    out: *mut Buffer,
) -> Status {
    // SAFETY: the header asks for good pointers or null.
    unsafe {
        guard_text(out, || {
            Ok(lgr::to_a_label(read(bytes, length)?).or(Err(Status::LgrInvalid))?.to_string())
        })
    }
}

/// Writes a label in Unicode form, for which 512 bytes are enough. It converts and does not validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_to_u_label(
    bytes: *const c_char,
    length: usize,
    out: *mut Buffer,
) -> Status {
    // SAFETY: the header asks for good pointers or null.
    unsafe {
        guard_text(out, || {
            Ok(lgr::to_u_label(read(bytes, length)?).or(Err(Status::LgrInvalid))?.to_string())
        })
    }
}

/// A variant. Its strings end in NUL, and last until the visitor returns.
#[repr(C)]
pub struct Variant {
    /// The Unicode form.
    pub u_label: *const c_char,
    /// The ASCII form, or NULL if the variant breaks IDNA2008.
    pub a_label: *const c_char,
    /// Such as "blocked" or "allocatable".
    pub disposition: *const c_char,
}

/// Returns true for the next variant, or false to stop. It must not throw or jump out.
pub type Visitor =
    Option<unsafe extern "C" fn(variant: *const Variant, context: *mut c_void) -> bool>;

/// Visits the variants of a label in either form, in code point order. There can be more than any
/// program could visit, so stop when you have enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_variants(
    table: *const Table,
    bytes: *const c_char,
    length: usize,
    visit: Visitor,
    context: *mut c_void,
) -> Status {
    guard(|| {
        // SAFETY: the header asks for good pointers or null.
        let (tables, label) = unsafe { (tables_of(table)?, read(bytes, length)?.to_owned()) };
        let visit = visit.ok_or(Status::LgrNullPointer)?;
        for variant in tables.variants(&label).or(Err(Status::LgrInvalid))? {
            let a_label = variant.a_label();
            let texts =
                [Some(variant.u_label()), a_label.as_deref(), Some(variant.disposition().as_str())];
            let texts = texts.map(|text| text.map(|text| format!("{text}\0")));
            let [u_label, a_label, disposition] = texts
                .each_ref()
                .map(|text| text.as_ref().map_or(std::ptr::null(), |text| text.as_ptr().cast()));
            // SAFETY: the strings outlive the call.
            if !unsafe { visit(&Variant { u_label, a_label, disposition }, context) } {
                break;
            }
        }
        Ok(())
    })
}
