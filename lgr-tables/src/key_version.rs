//! A number that names how a table makes its bucket keys.
//!
//! Users store it beside their keys, so what goes into the hash, and how, must never change.

use core::hash::Hasher;

use siphasher::sip::SipHasher24;

use crate::{Table, TableSet};

/// Ends a code point's part of the key. No code point has this value.
const END: u32 = u32::MAX;

impl Table {
    /// A number that differs between two tables if any label's [bucket key](Self::bucket_key) does.
    ///
    /// Store it with your keys, and work them out again when it changes. It depends on nothing but
    /// the keys: it is the same for generated and loaded tables and in every release, and it stays
    /// when a new version of a table changes only its letters or its rules. `lgr show` prints it as
    /// 16 hexadecimal digits.
    ///
    /// It takes a pass over the table, so call it once, and not for each label.
    ///
    /// ```
    /// // Neither of the first two has variants.
    /// assert_eq!(lgr::uk::TABLE.key_version(), lgr::bg::TABLE.key_version());
    /// assert_ne!(lgr::uk::TABLE.key_version(), lgr::sap_uk::TABLE.key_version());
    /// ```
    #[must_use]
    pub fn key_version(&self) -> u64 {
        let data = self.data();
        // Beyond both of its arrays, the key leaves each code point as it is.
        let end = data.key.len().max(data.more_key.end());
        let mut hasher = SipHasher24::new();
        for c in ('\0'..=char::MAX).take_while(|&c| (c as usize) < end) {
            data.with_key_part(c, |part| {
                if part != [c] {
                    let values = part.iter().copied().map(u32::from);
                    for value in [c.into()].into_iter().chain(values).chain([END]) {
                        hasher.write(&value.to_le_bytes());
                    }
                }
            });
        }
        hasher.finish()
    }
}

impl TableSet<'_> {
    /// [`Table::key_version`] for the set's [keys](Self::bucket_key).
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_ne!(set.key_version(), lgr::uk::TABLE.key_version());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn key_version(&self) -> u64 {
        self.common().key_version()
    }
}
