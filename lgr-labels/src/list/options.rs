//! What the user says about a list.

use std::{
    str::FromStr,
    sync::{Arc, atomic::AtomicU64},
};

use lgr::internal::host::Syntax;

use super::names::Format;
use crate::Origin;

/// A text encoding, parsed from a name such as `windows-1251`.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        found.map(Self).ok_or("not a known encoding; try windows-1251, koi8-u or utf-16le")
    }
}

/// How to read a list. Whatever is not set is detected, where there is no doubt.
#[derive(Clone, Debug, Default)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Options {
    pub(super) encoding: Option<Encoding>,
    pub(super) column: Option<String>,
    pub(super) skip: Option<usize>,
    pub(super) origin: Option<Origin>,
    pub(super) map: bool,
    pub(super) names: bool,
    pub(super) every_level: bool,
    pub(super) reserved: bool,
    pub(super) ignore_counts: bool,
    /// What a list of names has turned out to be.
    pub(super) feed: Feed,
    /// The zone that the file says it is about.
    pub(super) apex: Option<String>,
    pub(super) owners: Option<Owners>,
    /// Those that were given for another list.
    pub(super) fallback: Option<Box<Self>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Feed {
    pub format: Format,
    /// What the heading says that the entries are.
    pub syntax: Option<Syntax>,
    /// The name of a zone file's zone, if that may or may not be a policy zone.
    pub unsure_apex: Option<String>,
    /// The entries so far that were defanged, on any thread.
    pub defanged: Arc<AtomicU64>,
}

#[derive(Clone, Debug)]
pub(super) struct Owners {
    pub column: Option<String>,
    pub has_default: bool,
}

impl Options {
    /// The encoding of a list with no byte-order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Reads a sheet, with labels in the column that has this heading, or this number from 1.
    pub fn column(self, column: impl Into<String>) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// The number of lines above the first label.
    pub fn skip(self, lines: usize) -> Self {
        Self { skip: Some(lines), ..self }
    }

    /// Reads full names, and takes the label in front of this zone.
    pub fn origin(self, origin: Origin) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// Applies the mapping step of UTS #46 to each label: case, width and NFC.
    pub fn map(self, map: bool) -> Self {
        Self { map, ..self }
    }

    /// Reads whole names, URLs and mail addresses in place of labels. A list's entries come as
    /// they stand, but for wildcards and defanging such as `[.]`.
    ///
    /// A hosts file, a block list for Adblock, dnsmasq or Unbound, and a response policy zone give a
    /// record for each name. Another zone file's labels come with their zone after
    /// them, and so does any label by itself if there is an [`origin`](Self::origin).
    pub fn names(self, names: bool) -> Self {
        Self { names, ..self }
    }

    /// With [`names`](Self::names), has a zone file give the names further down too.
    #[doc(hidden)]
    pub fn every_level(self, every_level: bool) -> Self {
        Self { every_level, ..self }
    }

    /// Reads registrations: a sheet is detected, and owners are taken from `column` or from the one
    /// headed so. Unless the caller `has_default` for them, a sheet that may hide owners is refused.
    pub fn owners(self, column: Option<String>, has_default: bool) -> Self {
        Self { owners: Some(Owners { column, has_default }), ..self }
    }

    /// Reads labels to reserve: a sheet is detected, with reasons from a column headed so. The labels
    /// that an export or an escrow deposit withholds are given only with this or [`owners`](Self::owners).
    pub fn reserved(self, reserved: bool) -> Self {
        Self { reserved, ..self }
    }

    /// Reads an escrow deposit even if its header counts other names than it has, with a warning.
    pub fn ignore_counts(self, ignore_counts: bool) -> Self {
        Self { ignore_counts, ..self }
    }

    /// Takes the encoding, the column and the origin that are not set from another list's options,
    /// as far as they fit this list. Lines to skip are never taken.
    pub fn or_like(self, other: &Self) -> Self {
        Self { fallback: Some(other.clone().into()), ..self }
    }

    /// Whether an entry that is valid as it is written means just that.
    pub(super) fn is_verbatim(&self) -> bool {
        let is_rewritten = self.map || self.names && self.suffix().is_some();
        let is_mail = self.feed.syntax == Some(Syntax::Mail);
        self.feed.format == Format::Plain && !is_rewritten && !is_mail
    }

    pub(super) const fn takes_reserved(&self) -> bool {
        self.reserved || self.owners.is_some()
    }

    pub(super) fn suffix(&self) -> Option<&str> {
        self.apex.as_deref().or_else(|| Some(&self.either(|options| &options.origin)?.text))
    }

    pub(super) fn either<T>(&self, field: impl Fn(&Self) -> &Option<T>) -> Option<&T> {
        field(self).as_ref().or_else(|| field(self.fallback.as_ref()?).as_ref())
    }
}
