//! Validation on vectors of bytes, written once for every instruction set.
//!
//! A test takes a label of any length, a vector at a time, with no branch on its content or its
//! verdict. The compiler gives each table the first of these that suits it:
//!
//! 1. [`sieve`]: the letters are valid in any order, or but for a rival.
//! 2. [`window`]: they are from one script's block, and rules say which may be neighbours.
//! 3. The gather, which only x86-64 has: the same, for a script with thousands of letters.
//! 4. [`walk`], which needs no vectors: rules reach further.

#![allow(clippy::inline_always, reason = "each kernel compiles this with its own instructions")]

mod length;
mod sieve;
mod simd;
mod window;

use core::marker::PhantomData;

use self::sieve::Sift;
pub use self::simd::{PACKINGS, Simd, Test};
use crate::{
    finding::{Entry, Finding},
    layout::{Quick, Scan},
    walk,
};

/// The test for a table. Each is a function of its own, so that none pays for another's registers.
#[inline(always)]
pub fn test<S: Simd>(simd: S, quick: Quick<'_>) -> Entry {
    match quick {
        Quick::Alphabet(_) => simd.compiled::<Usually<Sift<false, false>>>(),
        Quick::Wide(_) => simd.compiled::<Usually<Sift<true, false>>>(),
        Quick::Rivals(_) => simd.compiled::<Usually<Sift<false, true>>>(),
        Quick::Window(_) => simd.compiled::<Usually<window::Neighbours>>(),
        Quick::Gather(_) => simd.gathering(),
        Quick::Walk => walk::test,
    }
}

/// The test of whether a label fits in 63 octets.
#[inline(always)]
pub fn length<S: Simd>(simd: S) -> Entry {
    simd.compiled::<length::Length>()
}

/// A test that is compiled twice: here for a short label in one vector, which leaves out its loop
/// and its bound on the length, and out of line for all others.
struct Usually<T>(PhantomData<T>);

impl<T: Test> Test for Usually<T> {
    #[inline(always)]
    fn run<S: Simd, const IS_SHORT: bool>(simd: S, scan: &Scan<'_>, label: &str) -> Finding {
        if (2..S::WIDTH).contains(&label.len()) && label.len() <= usize::from(scan.short) {
            T::run::<S, true>(simd, scan, label)
        } else {
            simd.compiled::<T>()(scan, label)
        }
    }
}

/// Implements [`Simd::compiled`] for a value that stands for these features.
macro_rules! compiled {
    ($simd:expr, $features:literal) => {
        #[inline(always)]
        fn compiled<T: Test>(self) -> Entry {
            #[inline(never)]
            #[target_feature(enable = $features)]
            fn run<T: Test>(scan: &Scan<'_>, label: &str) -> Finding {
                T::run::<_, false>($simd, scan, label)
            }
            // SAFETY: the receiver proves that the processor has these features, so calls are safe.
            unsafe {
                core::mem::transmute::<unsafe fn(&Scan<'_>, &str) -> Finding, Entry>(run::<T>)
            }
        }
    };
}

/// Implements [`Simd`] methods whose bodies call intrinsics. The receiver proves that they exist,
/// and each body says why any pointer in it is sound.
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some are made of the others")]
        fn $name($this $(, $argument: $type)*) $(-> $result)? {
            unsafe { $body }
        }
    )*};
}

pub(super) use {compiled, intrinsics};
