//! Whole names, and the zones that judge them.

use std::{ffi::c_char, ptr};

use lgr::names::{NameChecker, NameStatus, NameVerdict, Profile};

use crate::{
    boundary::{Buffer, Status, guard, read, write},
    table::{Options, Table, load, tables_of},
};

/// UTS 46, with every check on.
pub const LGR_LOOKUP: u32 = 0;
/// The URL Standard's "domain to ASCII", not strict.
pub const LGR_URL: u32 = 1;
/// IDNA2008, with nothing mapped.
pub const LGR_REGISTRATION: u32 = 2;

/// The tables of many zones, by suffix.
pub struct Zones(lgr::names::Zones);

/// What judges a name. Set it all to zero, and then fill in what you need.
#[repr(C)]
pub struct NameRules {
    /// `LGR_LOOKUP`, `LGR_URL` or `LGR_REGISTRATION`.
    pub profile: u32,
    /// A table to judge every non-ASCII label but the last, or NULL.
    pub table: *const Table,
    /// Zones, of which the longest suffix judges the label below it, or NULL. Give one of the two.
    pub zones: *const Zones,
}

/// Room for what is said of a name. Each may be NULL, and gets no text where none applies.
#[repr(C)]
pub struct NameTexts {
    /// The Unicode form, if the protocol holds.
    pub unicode: *mut Buffer,
    /// The ASCII form, if the protocol holds. 255 bytes are enough, except under `LGR_URL`.
    pub ascii: *mut Buffer,
    /// Why it is not valid.
    pub reason: *mut Buffer,
    /// The zone that it is in.
    pub suffix: *mut Buffer,
    /// The label that tables judged.
    pub label: *mut Buffer,
    /// The tables that accept that label, with spaces between.
    pub tables: *mut Buffer,
}

/// Loads a folder with a subfolder of tables for each suffix. Returns NULL if that fails.
///
/// `options` and `messages` may be NULL, and are as for `lgr_table_load_with`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_zones_load(
    path: *const c_char,
    options: *const Options,
    messages: *mut Buffer,
) -> *mut Zones {
    // SAFETY: the header asks for good pointers or null.
    let zones = unsafe {
        load(path, options, messages, lgr::names::Zones::open_with, lgr::names::Zones::diagnostics)
    };
    zones.map_or(ptr::null_mut(), |zones| Box::into_raw(Zones(zones).into()))
}

/// Frees zones that no call is using. It does nothing to NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_zones_free(zones: *mut Zones) {
    if !zones.is_null() {
        // SAFETY: the header asks for live zones or null, and they came from a `Box`.
        drop(unsafe { Box::from_raw(zones) });
    }
}

/// # Safety
///
/// `rules` is null or valid, and what it points to is not freed during `'a`.
unsafe fn checker<'a>(rules: *const NameRules) -> Result<NameChecker<'a>, Status> {
    // SAFETY: by the caller's promise.
    let Some(rules) = (unsafe { rules.as_ref() }) else { return Ok(NameChecker::default()) };
    let checker = NameChecker::new(match rules.profile {
        LGR_LOOKUP => Profile::Lookup,
        LGR_URL => Profile::Url,
        LGR_REGISTRATION => Profile::Registration,
        _ => return Err(Status::LgrBadArgument),
    });
    // SAFETY: by the caller's promise.
    match unsafe { (tables_of(rules.table).ok(), rules.zones.as_ref()) } {
        (Some(_), Some(_)) => Err(Status::LgrBadArgument),
        (Some(tables), None) => Ok(checker.table(tables)),
        (None, Some(Zones(zones))) => Ok(checker.zones(zones)),
        (None, None) => Ok(checker),
    }
}

/// Checks a whole name in either form, or the host of a URL or a mail address.
///
/// Gives `LGR_OK`, `LGR_INVALID`, or `LGR_UNCHECKED` if it is below none of the zones. `rules` may
/// be NULL, for `LGR_LOOKUP` alone. So may `texts`, which makes the call faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lgr_check_name(
    rules: *const NameRules,
    bytes: *const c_char,
    length: usize,
    texts: *const NameTexts,
) -> Status {
    // SAFETY: the header asks for good pointers or null.
    let (room, mut verdict) = (unsafe { texts.as_ref() }, NameVerdict::unreadable(String::new()));
    let status = guard(|| {
        // SAFETY: as above.
        match unsafe { (checker(rules)?, read(bytes, length)) } {
            (checker, Ok(text)) if room.is_none() => verdict.status = checker.status(text),
            (checker, Ok(text)) => verdict = checker.check(text),
            (_, Err(Status::LgrInvalid)) => verdict.reason = Some("not UTF-8".into()),
            (_, Err(status)) => return Err(status),
        }
        match verdict.status {
            NameStatus::Valid => Ok(()),
            NameStatus::Unchecked => Err(Status::LgrUnchecked),
            _ => Err(Status::LgrInvalid),
        }
    });
    let Some(room) = room else { return status };
    let all = [
        (verdict.unicode, room.unicode),
        (verdict.ascii, room.ascii),
        (verdict.reason, room.reason),
        (verdict.suffix, room.suffix),
        (verdict.label, room.label),
        (verdict.tables.map(|tables| tables.join(" ")), room.tables),
    ];
    all.into_iter().fold(status, |status, (text, buffer)| {
        let text = text.unwrap_or_default();
        // SAFETY: as above.
        match unsafe { write(&text, buffer) } {
            Err(short @ Status::LgrShortBuffer) if !text.is_empty() => short,
            _ => status,
        }
    })
}
