//! ICU's frozen `USet` and its spoof checker, from the system's library if there is one (Debian's `libicu-dev`).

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
    // SAFETY: the names are C strings, and the library stays open. It brings in the common one.
    let library = unsafe { libc::dlopen(c"libicui18n.so".as_ptr(), libc::RTLD_NOW) };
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

type GetSkeleton =
    unsafe extern "C" fn(*mut c_void, u32, *const u8, i32, *mut u8, i32, *mut i32) -> i32;

pub struct SpoofChecker {
    checker: *mut c_void,
    get_skeleton: GetSkeleton,
}

impl SpoofChecker {
    #[expect(clippy::missing_transmute_annotations, reason = "the bindings have the types")]
    pub fn new() -> Option<Self> {
        // SAFETY: these are the signatures in `unicode/uspoof.h`.
        unsafe {
            let open: unsafe extern "C" fn(*mut i32) -> *mut c_void =
                std::mem::transmute(symbol("uspoof_open")?);
            let get_skeleton = std::mem::transmute(symbol("uspoof_getSkeletonUTF8")?);
            let mut status = 0;
            let checker = open(&raw mut status);
            (status <= 0).then_some(Self { checker, get_skeleton })
        }
    }

    /// Works out a label's skeleton, and gives its length.
    pub fn skeleton_len(&self, label: &str) -> usize {
        const ROOM: u16 = 1024;
        let mut skeleton = std::mem::MaybeUninit::<[u8; ROOM as usize]>::uninit();
        let (len, mut status) = (label.len().try_into().unwrap(), 0);
        // SAFETY: the checker stays open, and both texts have those lengths.
        let written = unsafe {
            let out = skeleton.as_mut_ptr().cast();
            (self.get_skeleton)(
                self.checker,
                0,
                label.as_ptr(),
                len,
                out,
                ROOM.into(),
                &raw mut status,
            )
        };
        assert!(status <= 0);
        written.try_into().unwrap()
    }
}
