//! The exact collision test, and the key that finds candidates for it.

use core::fmt::{self, Write};

use arrayvec::ArrayString;

use crate::{
    Kernel, MAX_CODE_POINTS, Table, forms,
    label::Chars,
    layout::{Data, POOLED},
};

impl Table {
    /// Whether two labels in either form collide: their index labels are equal, or either is a
    /// variant of the other. Neither needs to be valid.
    ///
    /// In a merged or harmonized table they also collide if a table with fewer mappings could
    /// have given them one index label.
    ///
    /// ```
    /// // Cyrillic and Latin.
    /// assert!(lgr::sap_uk::TABLE.collides("сор", "cop"));
    /// assert!(!lgr::sap_uk::TABLE.collides("сор", "cap"));
    /// ```
    #[inline]
    #[must_use]
    pub fn collides(&self, a: &str, b: &str) -> bool {
        self.may_share_key(a, b) && self.collides_fully(a, b)
    }

    /// False only if the keys differ.
    #[inline]
    pub(crate) fn may_share_key(&self, a: &str, b: &str) -> bool {
        !self.data().keys_start_apart(a, b) && self.keys_agree(a, b)
    }

    #[inline(never)]
    fn keys_agree(&self, a: &str, b: &str) -> bool {
        let mut key_of_a = ArrayString::<{ 4 * MAX_CODE_POINTS }>::new();
        let mut key_of_b = ArrayString::<{ 4 * MAX_CODE_POINTS }>::new();
        let both_fit = self.bucket_key(a).write_to(&mut key_of_a).is_ok()
            && self.bucket_key(b).write_to(&mut key_of_b).is_ok();
        // A key that is too long to compare is left to the full test.
        !both_fit || key_of_a == key_of_b
    }

    #[inline(never)]
    fn collides_fully(&self, a: &str, b: &str) -> bool {
        if self.index_label(a) == self.index_label(b) {
            return true;
        }
        // Labels that collide have one key. If that is their index label, no other way is left.
        if self.data().key_is_index {
            return false;
        }
        self.reaches(a, b) || self.reaches(b, a) || self.collides_by_spelling(a, b)
    }

    /// A key that is equal for any two labels that [collide](Self::collides). Takes either form.
    ///
    /// Store it with each registration, look a new label's key up, and test the few candidates.
    /// Work the keys out again when the table's [`key_version`](Self::key_version) changes.
    ///
    /// ```
    /// let key = |label| lgr::sap_uk::TABLE.bucket_key(label).to_string();
    /// assert_eq!(key("ґора"), key("гора"));
    /// ```
    #[inline]
    #[must_use]
    pub const fn bucket_key<'a>(&'a self, label: &'a str) -> BucketKey<'a> {
        BucketKey { data: self.data(), label }
    }
}

impl Data<'_> {
    /// Whether the first code points already show that two labels have different keys.
    #[inline]
    fn keys_start_apart(&self, a: &str, b: &str) -> bool {
        match (self.start_of_key(a), self.start_of_key(b)) {
            (Some(start_of_a), Some(start_of_b)) => start_of_a != start_of_b,
            _ => false,
        }
    }

    /// Runs `then` on what stands for a code point in a key.
    #[inline]
    pub(crate) fn with_key_part<T>(&self, c: char, then: impl FnOnce(&[char]) -> T) -> T {
        match self.key.get(c as usize).and_then(|&part| char::from_u32(part.into())) {
            Some(part) => then(&[part]),
            None => self.with_unusual_key_part(c, then),
        }
    }

    #[inline(never)]
    fn with_unusual_key_part<T>(&self, c: char, then: impl FnOnce(&[char]) -> T) -> T {
        match self.more_key.get(c) {
            0 => then(&[c]),
            span => then(self.text(span & !POOLED)),
        }
    }

    /// The first code point of a label's key, if one look at the label tells it.
    #[inline]
    fn start_of_key(&self, label: &str) -> Option<char> {
        let first = label.chars().next()?;
        // Reading may change a capital or an A-label, and long text may be its own key.
        if matches!(first, 'A'..='Z' | 'x') || label.len() > MAX_CODE_POINTS {
            return None;
        }
        if let Some(&part) = self.key.get(first as usize) {
            return char::from_u32(part.into());
        }
        let is_unchanged = self.more_key.get(first) == 0;
        is_unchanged.then_some(first)
    }
}

/// A bucket key, worked out when it is written. It may be empty.
#[derive(Clone, Copy)]
pub struct BucketKey<'a> {
    data: &'a Data<'a>,
    label: &'a str,
}

impl BucketKey<'_> {
    /// Appends the key to `out`. This is faster than formatting it.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    #[inline]
    pub fn write_to(&self, out: &mut impl Write) -> fmt::Result {
        self.write_with(Kernel::best(), out)
    }

    /// [`write_to`](Self::write_to) on a kernel of your choice.
    #[doc(hidden)]
    #[inline]
    pub fn write_with(&self, kernel: Kernel, out: &mut impl Write) -> fmt::Result {
        let needs_reading = match self.label.as_bytes() {
            bytes if bytes.len() > MAX_CODE_POINTS => true,
            // It starts beyond ASCII, so it is no A-label and keeps its case.
            [0x80..=0xFF, ..] => false,
            bytes => {
                forms::punycode_of(self.label).is_some() || bytes.iter().any(u8::is_ascii_uppercase)
            }
        };
        if needs_reading {
            return self.read_and_fold(out);
        }
        kernel
            .level
            .substitute(self.data, self.label, out)
            .unwrap_or_else(|| self.fold(self.label.chars(), out))
    }

    #[inline(never)]
    fn read_and_fold(&self, out: &mut impl Write) -> fmt::Result {
        let mut chars = Chars::new();
        if forms::read_leniently(self.label, &mut chars) {
            self.fold(chars.iter().copied(), out)
        } else if self.data.key_is_index {
            out.write_str(self.label)
        } else {
            // Over-long text is its own index label, and a short label's may equal it.
            self.fold(self.label.chars(), out)
        }
    }

    #[inline(never)]
    fn fold(&self, chars: impl Iterator<Item = char>, out: &mut impl Write) -> fmt::Result {
        for c in chars {
            self.data.with_key_part(c, |part| part.iter().try_for_each(|&c| out.write_char(c)))?;
        }
        Ok(())
    }
}

impl fmt::Display for BucketKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_to(f)
    }
}

impl fmt::Debug for BucketKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}
