//! ICU's frozen `USet`, from the system's library if there is one (Debian's `libicu-dev`).

#![allow(unsafe_code, reason = "calls C")]

use std::ffi::{CString, c_void};

const SPAN_CONTAINED: i32 = 1;

pub struct Set {
    set: *mut c_void,
    span: unsafe extern "C" fn(*mut c_void, *const u8, i32, i32) -> i32,
}

/// ICU puts its major version on the end of each name.
#[cfg(unix)]
fn symbol(name: &str) -> Option<*mut c_void> {
    // SAFETY: the names are C strings, and the library stays open.
    let library = unsafe { libc::dlopen(c"libicuuc.so".as_ptr(), libc::RTLD_NOW) };
    let names = (50..200).map(|version| CString::new(format!("{name}_{version}")).unwrap());
    names
        .take_while(|_| !library.is_null())
        .map(|name| unsafe { libc::dlsym(library, name.as_ptr()) })
        .find(|found| !found.is_null())
}

#[cfg(not(unix))]
fn symbol(_: &str) -> Option<*mut c_void> {
    None
}

impl Set {
    #[expect(clippy::missing_transmute_annotations, reason = "the bindings have the types")]
    pub fn new(chars: &[char]) -> Option<Self> {
        // SAFETY: these are the signatures in `unicode/uset.h`.
        unsafe {
            let open: unsafe extern "C" fn() -> *mut c_void =
                std::mem::transmute(symbol("uset_openEmpty")?);
            let add: unsafe extern "C" fn(*mut c_void, u32) =
                std::mem::transmute(symbol("uset_add")?);
            let freeze: unsafe extern "C" fn(*mut c_void) =
                std::mem::transmute(symbol("uset_freeze")?);
            let set = open();
            for &c in chars {
                add(set, c.into());
            }
            freeze(set);
            Some(Self { set, span: std::mem::transmute(symbol("uset_spanUTF8")?) })
        }
    }

    #[inline]
    #[expect(
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        reason = "labels are short"
    )]
    pub fn contains_all(&self, label: &str) -> bool {
        let len = label.len() as i32;
        // SAFETY: the set is frozen, and the text has that length.
        unsafe { (self.span)(self.set, label.as_ptr(), len, SPAN_CONTAINED) == len }
    }
}
