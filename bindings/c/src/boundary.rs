//! What crosses the boundary: statuses, text from the caller, and text for the caller's buffers.

use std::{
    ffi::c_char,
    panic::{AssertUnwindSafe, catch_unwind},
    slice,
};

/// How a call went. Errors are negative.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    /// All is well.
    LgrOk = 0,
    /// The label or name is invalid, or is not UTF-8.
    LgrInvalid = -1,
    /// A pointer that is needed is NULL.
    LgrNullPointer = -2,
    /// The text did not fit. The buffer's `length` says how long it is.
    LgrShortBuffer = -3,
    /// A fault in the library.
    LgrInternalError = -4,
    /// The name is well formed, but no zone or table judged it.
    LgrUnchecked = -5,
    /// A profile is unknown, or both a table and zones are given.
    LgrBadArgument = -6,
}

/// The caller's room for text, which is written whole with a final NUL, or else left empty. A
/// call that fails never leaves older text in it.
#[repr(C)]
pub struct Buffer {
    /// It may be NULL, to ask only for the length.
    pub data: *mut c_char,
    /// The bytes at `data`. They must be more than `length`.
    pub capacity: usize,
    /// Set to the text's bytes, not counting the NUL, whether or not they fit.
    pub length: usize,
}

/// Runs a call's body. No panic gets past this.
pub fn guard(body: impl FnOnce() -> Result<(), Status>) -> Status {
    catch_unwind(AssertUnwindSafe(body))
        .unwrap_or(Err(Status::LgrInternalError))
        .err()
        .unwrap_or(Status::LgrOk)
}

/// Runs the body of a call that writes text. A failure with no text of its own empties the buffer.
///
/// # Safety
///
/// As for [`write()`].
pub unsafe fn guard_text(
    buffer: *mut Buffer,
    body: impl FnOnce() -> Result<String, Status>,
) -> Status {
    let mut text = String::new();
    // The label may be in the same buffer, so nothing is written until it has been read.
    let status = guard(|| body().map(|result| text = result));
    // SAFETY: by the caller's promise.
    match (status, unsafe { write(&text, buffer) }) {
        (Status::LgrOk, Err(unwritten)) => unwritten,
        _ => status,
    }
}

/// # Safety
///
/// `bytes` is null, or points to `length` bytes that do not change during `'a`.
pub unsafe fn read<'a>(bytes: *const c_char, length: usize) -> Result<&'a str, Status> {
    if bytes.is_null() {
        return Err(Status::LgrNullPointer);
    }
    // A length such as `(size_t)-1` cannot be true of any memory.
    isize::try_from(length).or(Err(Status::LgrInvalid))?;
    // SAFETY: by the caller's promise.
    str::from_utf8(unsafe { slice::from_raw_parts(bytes.cast(), length) })
        .or(Err(Status::LgrInvalid))
}

/// # Safety
///
/// `buffer` is null or valid, and its `data` is null or has `capacity` bytes apart from `text`.
pub unsafe fn write(text: &str, buffer: *mut Buffer) -> Result<(), Status> {
    // SAFETY: by the caller's promise.
    let buffer = unsafe { buffer.as_mut() }.ok_or(Status::LgrNullPointer)?;
    buffer.length = text.len();
    if buffer.data.is_null() || buffer.capacity == 0 {
        return Err(Status::LgrShortBuffer);
    }
    let fitting = Some(text).filter(|text| text.len() < buffer.capacity);
    let written = fitting.unwrap_or_default();
    // SAFETY: `written` and its NUL are within the capacity.
    unsafe {
        buffer.data.copy_from_nonoverlapping(written.as_ptr().cast(), written.len());
        buffer.data.add(written.len()).write(0);
    }
    fitting.map(drop).ok_or(Status::LgrShortBuffer)
}
