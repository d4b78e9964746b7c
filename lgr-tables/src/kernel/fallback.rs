//! For targets without a vector kernel.

#![allow(clippy::unused_self, reason = "the same interface as the vector kernels")]

use core::fmt::{self, Write};

use super::scalar;
use crate::{ALabel, punycode, v3::Data};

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

    #[inline]
    pub fn is_valid(self, data: &Data<'_>, label: &str) -> bool {
        scalar::is_valid(data, label)
    }

    pub fn each_invalid<S: AsRef<str>>(
        self,
        data: &Data<'_>,
        labels: &[S],
        on_invalid: impl FnMut(usize),
    ) {
        scalar::each_invalid(data, labels, on_invalid);
    }

    pub fn encode(self, label: &str) -> Option<ALabel> {
        punycode::encode(label.chars())
    }

    #[inline]
    pub fn substitute(self, _: &Data<'_>, _: &str, _: &mut impl Write) -> Option<fmt::Result> {
        None
    }
}
