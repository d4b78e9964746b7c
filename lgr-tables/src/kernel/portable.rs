//! For targets without a vector kernel: every label takes the scalar path.

#![allow(clippy::unused_self, reason = "the same interface as the vector kernels")]

use crate::v1::Plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level;

impl Level {
    pub const SCALAR: Self = Self;

    pub fn best() -> Self {
        Self
    }

    pub fn available() -> impl Iterator<Item = Self> {
        core::iter::once(Self)
    }

    pub fn name(self) -> &'static str {
        "scalar"
    }

    pub fn is_plain(self, _: &Plain, _: &str) -> bool {
        false
    }

    pub fn sift<S: AsRef<str>>(self, _: &Plain, labels: &[S], other: impl FnMut(usize, &str)) {
        super::sift_with(labels, |_| false, other);
    }
}
