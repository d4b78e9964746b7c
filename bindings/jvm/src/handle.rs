//! What a Java object owns on this side.

use std::{any::Any, ptr};

use jni::{Env, objects::JClass};

use crate::{fault::Result, natives};

type Owned = Box<dyn Any + Send + Sync>;

/// A `long` that came from [`Pointer::to`]. `Handle` passes it to a call only while it is not freed,
/// and frees it once, when no call is under way.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Pointer(u64);

impl Pointer {
    pub fn to(value: impl Any + Send + Sync) -> Self {
        Self(Box::into_raw(Box::<Owned>::new(Box::new(value))).expose_provenance() as u64)
    }

    #[expect(clippy::cast_possible_truncation, reason = "it was an address")]
    fn raw(self) -> *mut Owned {
        ptr::with_exposed_provenance_mut(self.0 as usize)
    }

    pub fn try_get<T: Any>(&self) -> Option<&T> {
        // SAFETY: it is null, or by `Handle`'s promise it lives as long as the call that has `self`.
        unsafe { self.raw().as_ref() }?.downcast_ref()
    }

    pub fn get<T: Any>(&self) -> &T {
        self.try_get().expect("the handle is of another kind")
    }
}

natives! {
    { static extern fn free(pointer: Pointer) }
}

#[expect(clippy::unnecessary_wraps, reason = "every native method gives a result")]
fn free(_: &mut Env<'_>, _: JClass<'_>, pointer: Pointer) -> Result<()> {
    // SAFETY: by `Handle`'s promise.
    drop(unsafe { Box::from_raw(pointer.raw()) });
    Ok(())
}
