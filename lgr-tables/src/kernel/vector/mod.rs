//! Validation on vectors of bytes, written once for every instruction set.
//!
//! The usual label fits in one vector, and is settled with no branch on its length, its content or
//! its verdict. Each table has the first of these tests that suits it, and the last for the rest:
//!
//! 1. [`plain`]: every code point is of one or two bytes, and valid in any order.
//! 2. [`pages`]: the same for a larger alphabet, which may have three bytes, or rival letters.
//! 3. [`window`]: every code point is from one script's block, and safe beside its neighbours.
//! 4. [`four`]: there are at most four, each of three bytes, from a script too large for those.
//! 5. [`crate::walk`]: the label is within one block, whose rules reach past neighbours.
//! 6. [`steps`]: the scan's automata, over code points that are decoded side by side.

#![allow(clippy::inline_always, reason = "each kernel compiles this with its own instructions")]
#![allow(clippy::needless_bitwise_bool, reason = "a branch on each would be mispredicted")]

mod four;
mod pages;
mod plain;
mod simd;
mod steps;
mod window;

use self::simd::Finding;
pub use self::simd::Simd;
use crate::{
    punycode,
    v3::{Data, Quick},
};

/// Runs a test out of line. Only a closure is sure to be compiled into the function that has the
/// kernel's instructions.
macro_rules! call {
    ($test:ident, $simd:ident, $data:ident, $label:ident) => {
        $simd.enter(
            $data,
            $label,
            #[inline(always)]
            |simd, data, label| $test(simd, data, label),
        )
    };
}

/// Each test is a function of its own, so that none pays for another's registers.
#[inline(always)]
pub fn is_valid<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    match data.scan.quick {
        Quick::Alphabet(_) => call!(by_alphabet, simd, data, label),
        Quick::Plain(_) => call!(by_plain, simd, data, label),
        Quick::Window(_) => call!(by_window, simd, data, label),
        Quick::Pages(_) => call!(by_pages, simd, data, label),
        Quick::Four => call!(by_four, simd, data, label),
        Quick::Walk(_) => call!(by_walk, simd, data, label),
        Quick::None => by_steps_apart(simd, data, label),
    }
}

pub fn each_invalid<S: Simd, L: AsRef<str>>(
    simd: S,
    data: &Data<'_>,
    labels: &[L],
    mut on_invalid: impl FnMut(usize),
) {
    let is_alphabet = matches!(data.scan.quick, Quick::Alphabet(_));
    simd.enter(
        data,
        labels,
        #[inline(always)]
        |simd, data, labels| {
            for (index, label) in labels.iter().map(L::as_ref).enumerate() {
                if !if is_alphabet {
                    by_alphabet(simd, data, label)
                } else {
                    is_valid(simd, data, label)
                } {
                    on_invalid(index);
                }
            }
        },
    );
}

#[inline(always)]
fn by_steps_apart<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    call!(by_steps, simd, data, label)
}

#[inline(always)]
fn by_pieces_apart<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    call!(by_pieces, simd, data, label)
}

/// The verdict, from the scan if the test left it in doubt.
#[inline(always)]
fn or_steps<S: Simd>(finding: Finding, simd: S, data: &Data<'_>, label: &str) -> bool {
    if finding.is_settled { finding.passes } else { by_steps_apart(simd, data, label) }
}

/// The verdict on a label that may be too long, from one on all else.
#[inline(always)]
fn if_it_fits<S: Simd>(passes: bool, simd: S, data: &Data<'_>, label: &str) -> bool {
    if label.len() <= usize::from(data.scan.short) {
        return passes;
    }
    passes
        && simd.enter(
            data,
            label,
            #[inline(always)]
            |_, data, label| punycode::surely_fits(label) || data.is_valid(label),
        )
}

#[inline(always)]
fn by_alphabet<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let Quick::Alphabet(doubtful) = &data.scan.quick else { return false };
    in_any_order(simd, data, doubtful, label)
}

#[inline(always)]
fn by_plain<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let Quick::Plain(doubtful) = data.scan.quick else { return false };
    in_any_order(simd, data, doubtful, label)
}

#[inline(always)]
fn in_any_order<S: Simd>(
    simd: S,
    data: &Data<'_>,
    doubtful: impl plain::Doubtful,
    label: &str,
) -> bool {
    if !is_short::<S>(data, label) {
        return by_pieces_apart(simd, data, label);
    }
    let finding = plain::test(simd, &data.scan.plain, doubtful, label.as_bytes(), 0);
    if finding.is_settled { finding.passes } else { call!(after_plain, simd, data, label) }
}

/// Whether a label surely fits in 63 octets, and in a vector less two bytes.
#[inline(always)]
fn is_short<S: Simd>(data: &Data<'_>, label: &str) -> bool {
    label.len() <= usize::from(data.scan.short) && label.len() <= S::WIDTH - 2
}

#[inline(always)]
fn after_plain<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    passes_pages(simd, data, label) || by_steps_apart(simd, data, label)
}

#[inline(always)]
fn passes_pages<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let Some(pages) = data.scan.pages else { return false };
    is_short::<S::Narrow>(data, label)
        && pages::pass(simd.narrow(), pages, &data.scan.plain, label.as_bytes())
}

#[inline(always)]
fn by_pages<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    passes_pages(simd, data, label) || by_pieces_apart(simd, data, label)
}

#[inline(always)]
fn by_window<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    match data.scan.quick {
        Quick::Window(window)
            if label.len() <= usize::from(window.short) && label.len() < S::WIDTH / 3 * 3 =>
        {
            or_steps(window::test(simd, window, label.as_bytes(), true), simd, data, label)
        }
        _ => by_pieces_apart(simd, data, label),
    }
}

#[inline(always)]
fn by_four<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    or_steps(four::test(simd, &data.scan, label.as_bytes()), simd, data, label)
}

#[inline(always)]
fn by_walk<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let Quick::Walk(walk) = data.scan.quick else { return false };
    walk.run(label.as_bytes()).unwrap_or_else(|| by_steps_apart(simd, data, label))
}

/// For a label that takes several vectors, may not fit in 63 octets, or fails the test of pages.
#[inline(always)]
fn by_pieces<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let (finding, short) = match &data.scan.quick {
        _ if label.len() > steps::MAX_BYTES => return false,
        Quick::Alphabet(doubtful) => {
            (plain::test_all(simd, &data.scan.plain, doubtful, label.as_bytes()), 0)
        }
        &(Quick::Plain(doubtful) | Quick::Pages(doubtful)) => {
            (plain::test_all(simd, &data.scan.plain, doubtful, label.as_bytes()), 0)
        }
        Quick::Window(window) => (window::test_all(simd, window, label.as_bytes()), window.short),
        _ => (Finding::DOUBT, 0),
    };
    if finding.is_settled && label.len() > usize::from(short) {
        return if_it_fits(finding.passes, simd, data, label);
    }
    or_steps(finding, simd, data, label)
}

#[inline(always)]
fn by_steps<S: Simd>(simd: S, data: &Data<'_>, label: &str) -> bool {
    let Finding { passes, is_settled } = steps::test(simd, &data.scan, label.as_bytes());
    if is_settled { if_it_fits(passes, simd, data, label) } else { data.is_valid(label) }
}

/// Implements [`Simd::enter`] for a type that stands for these features, or else for those.
macro_rules! enter {
    ($features:literal $(, or if $condition:ident $others:literal)?) => {
        #[inline(always)]
        fn enter<D, A, T>(self, data: D, argument: A, work: impl FnOnce(Self, D, A) -> T) -> T {
            $(if $condition {
                return enter!($others, self, data, argument, work);
            })?
            enter!($features, self, data, argument, work)
        }
    };
    ($features:literal, $($arguments:ident),*) => {{
        #[inline(never)]
        #[target_feature(enable = $features)]
        fn run<S, D, A, T>(simd: S, data: D, argument: A, work: impl FnOnce(S, D, A) -> T) -> T {
            work(simd, data, argument)
        }
        // SAFETY: the first argument proves that the processor has these features.
        unsafe { run($($arguments),*) }
    }};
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

pub(super) use {enter, intrinsics};
