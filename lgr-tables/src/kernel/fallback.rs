//! For targets without a vector kernel.

#![allow(clippy::unused_self, reason = "the same interface as the vector kernels")]

use core::fmt::{self, Write};

use super::scalar;
use crate::{
    ALabel,
    finding::Entry,
    layout::{Data, Quick},
    punycode::{self, group::Group},
};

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
    pub fn test(self, quick: Quick<'_>) -> Entry {
        scalar::test(quick)
    }

    pub fn length(self) -> Entry {
        scalar::length
    }

    #[inline]
    pub fn has_groups(self) -> bool {
        false
    }

    pub fn decode(self, group: &mut Group) {
        group.decode();
    }

    pub fn encode(self, chars: impl Iterator<Item = char> + Clone) -> Option<ALabel> {
        punycode::encode(chars)
    }

    #[inline]
    pub fn substitute(self, _: &Data<'_>, _: &str, _: &mut impl Write) -> Option<fmt::Result> {
        None
    }
}
