//! The tables that one zone offers, and the table that decides collisions among them all.

use core::{convert::Infallible, fmt};

use crate::{
    BucketKey, Bundle, Disposition, Kernel, Rejection, Table, Variants, batch, bits, choice, forms,
    judges::Judges, label::Chars, layout::Trie, v3::SetData,
};

/// The members whose bits share one word.
const GROUP: usize = 64;

/// A set of tables. A label is registered under one member, and collides across them all.
///
/// `lgr-codegen` compiles one from a folder, or loads it. No method allocates.
#[derive(Clone, Copy)]
pub struct TableSet<'a> {
    data: SetData<'a>,
}

impl<'a> TableSet<'a> {
    /// For generated code.
    #[doc(hidden)]
    #[must_use]
    pub const fn from_data(data: SetData<'a>) -> Self {
        Self { data }
    }

    /// What [`from_data`](Self::from_data) was given.
    #[doc(hidden)]
    #[must_use]
    pub const fn data(&self) -> &SetData<'a> {
        &self.data
    }

    /// The set of one table.
    ///
    /// ```
    /// let uk = &lgr::uk::TABLE;
    /// assert!(lgr::TableSet::single(&uk).is_valid("київ"));
    /// ```
    #[must_use]
    pub const fn single(table: &'a &'a Table) -> Self {
        let holders_of = Trie { blocks: &[], leaves: &[] };
        let members = core::slice::from_ref(table);
        Self::from_data(SetData { members, blocking: &[], common: table, holders_of, holders: &[] })
    }

    /// The tables that admit labels, in order of name.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert!(set.members().iter().map(|table| table.name()).eq(["cyrillic-ru", "uk"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub const fn members(&self) -> &'a [&'a Table] {
        self.data.members
    }

    /// The member with this name.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert!(set.member("uk").is_some_and(|uk| !uk.is_valid("мы")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn member(&self, name: &str) -> Option<&'a Table> {
        self.data.members.iter().copied().find(|table| table.name() == name)
    }

    /// The merge of all the tables, which gives the set's index labels and keys. Do not validate
    /// with it: it lets scripts mix.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_eq!(set.common().index_label("сор"), "cop");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub const fn common(&self) -> &'a Table {
        self.data.common
    }

    /// The members that accept a label in either form, in order, each with its disposition.
    ///
    /// Those that lack one of its code points are ruled out together, 64 at a time.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert!(set.accepting("мы").map(|(table, _)| table.name()).eq(["cyrillic-ru"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn accepting<'l>(
        &self,
        label: &'l str,
    ) -> impl Iterator<Item = (&'a Table, Disposition)> + use<'a, 'l> {
        let data = self.data;
        let mut chars = Chars::new();
        // A lone member needs no ruling out, so the label is not read for it.
        let is_readable = data.members.len() == 1 || forms::read(label, &mut chars).is_ok();
        let candidates = is_readable.then(|| data.candidates(chars)).into_iter().flatten();
        candidates.filter_map(move |table| {
            // A rejection's reason is not wanted, and `is_valid` spares finding it.
            if !label.is_ascii() && !table.is_valid(label) {
                return None;
            }
            let disposition = table.check(label).ok()?;
            Some((table, disposition))
        })
    }

    /// Whether [`Table::is_valid`] holds in some member. It too takes the label as it stands.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// // One is Russian and one Ukrainian, but no table has the letters of both.
    /// assert!(set.is_valid("мы") && set.is_valid("їж") && !set.is_valid("мыїж"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn is_valid(&self, label: &str) -> bool {
        match self.data.members {
            [only] => only.is_valid(label),
            _ => self.is_valid_in_any(label),
        }
    }

    #[inline(never)]
    fn is_valid_in_any(&self, label: &str) -> bool {
        self.accepting(label).any(|(table, _)| table.is_valid(label))
    }

    /// The member that judges a label in either form: the first by name that lets it be registered,
    /// or else the first that accepts it, or else the one that comes nearest to doing so.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_eq!(set.table_for("мы").name(), "cyrillic-ru");
    /// // With a Cyrillic `і` in place of the Latin one, this would be Ukrainian.
    /// assert_eq!(set.table_for("кiно").name(), "uk");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn table_for(&self, label: &str) -> &'a Table {
        if let [only] = self.data.members {
            return only;
        }
        match self.accepted(label) {
            Some((table, _)) => table,
            None => self.nearest(label),
        }
    }

    /// [`Table::check`], under the member that [judges](Self::table_for) the label.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_eq!(set.check("xn--b1alf1j"), Ok(lgr::Disposition::Valid));
    /// assert_eq!(set.check("кiно").unwrap_err().position(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no member accepts the label. The rejection is that of the nearest.
    pub fn check(&self, label: &str) -> Result<Disposition, Rejection> {
        if let [only] = self.data.members {
            return only.check(label);
        }
        match self.accepted(label) {
            Some((_, disposition)) => Ok(disposition),
            None => self.nearest(label).check(label),
        }
    }

    /// [`Table::check_all`], where a label is invalid if no member accepts it.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// let mut invalid = Vec::new();
    /// let valid = set.check_all(&["xn--b1alf1j", "мыїж", "мы"], |at| invalid.push(at));
    /// assert_eq!((valid, invalid), (2, vec![1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_all<S: AsRef<str>>(&self, labels: &[S], on_invalid: impl FnMut(usize)) -> usize {
        match self.data.members {
            [only] => only.check_all(labels, on_invalid),
            _ => batch::check_all(&self.data, Kernel::best(), labels, on_invalid),
        }
    }

    /// [`Table::variants`], under the member that [judges](Self::table_for) the label.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_eq!(set.variants("сор")?.count(), 17);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that member makes the label invalid.
    pub fn variants(&self, label: &str) -> Result<Variants<'a>, Rejection> {
        self.table_for(label).variants(label)
    }

    /// [`Table::bundle`], under the member that [judges](Self::table_for) the label.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// let members = set.bundle("сор")?.allocated(lgr::Policy::SameScript, 100)?;
    /// assert!(members.map(|it| it.a_label).eq(["xn--n1aeb", "cop"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn bundle(&self, label: &str) -> Result<Bundle<'a>, Rejection> {
        self.table_for(label).bundle(label)
    }

    /// The member that judges a label, if any accepts it.
    fn accepted(&self, label: &str) -> Option<(&'a Table, Disposition)> {
        let Ok(found) = choice::accepting(self.accepting(label).map(Ok::<_, Infallible>));
        found
    }

    /// The member that judges a label that none accepts.
    fn nearest(&self, label: &str) -> &'a Table {
        let first = self.data.members[0];
        let Ok(label) = forms::to_u_label(label) else { return first };
        let lacking = self.data.members.iter().map(|&table| {
            let count = label.chars().filter(|&c| choice::lacks(table, c)).count();
            (table, count)
        });
        let Ok(nearest) = choice::nearest(&label, lacking, Ok::<_, Infallible>);
        nearest.unwrap_or(first)
    }

    /// Whether two labels in either form collide in the common table, or in any that went into it.
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert!(set.collides("сор", "cop"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn collides(&self, a: &str, b: &str) -> bool {
        Judges::from(*self).collides(a, b)
    }

    /// A key that is equal for any two labels that [collide](Self::collides).
    ///
    /// ```
    /// # let tables = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
    /// # let set = tables.as_set();
    /// assert_eq!(set.bucket_key("сор").to_string(), set.bucket_key("cop").to_string());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub const fn bucket_key<'l>(&self, label: &'l str) -> BucketKey<'l>
    where
        'a: 'l,
    {
        self.data.common.bucket_key(label)
    }

    /// The tables in any of which a collision counts, the common one first.
    ///
    /// That one nearly always decides. Index labels need not survive a merge, though, where
    /// mappings have contexts or overlap.
    pub fn judges(&self) -> impl Iterator<Item = &'a Table> + use<'a> {
        Judges::from(*self).tables()
    }
}

impl<'a> SetData<'a> {
    /// The members that may have all of these code points, in order.
    pub(crate) fn candidates<C: AsRef<[char]>>(
        self,
        chars: C,
    ) -> impl Iterator<Item = &'a Table> + use<'a, C> {
        (0..self.members.len().div_ceil(GROUP)).flat_map(move |group| {
            let places = bits::ones(self.holders_in(group, chars.as_ref()).into());
            places.map(move |place| self.members[group * GROUP + place])
        })
    }

    /// A bit for each member of a group that may have all of these code points.
    fn holders_in(&self, group: usize, chars: &[char]) -> u64 {
        let words_in_row = self.members.len().div_ceil(GROUP);
        let members_in_group = GROUP.min(self.members.len() - group * GROUP);
        let mut holders = u64::MAX >> (GROUP - members_in_group);
        if self.holders.is_empty() {
            return holders;
        }
        for &c in chars {
            let row = usize::from(self.holders_of.get(c));
            holders &= self.holders[row * words_in_row + group];
        }
        holders
    }
}

#[doc(hidden)]
impl<'a> From<TableSet<'a>> for Judges<'a> {
    fn from(set: TableSet<'a>) -> Self {
        let SetData { members, blocking, common, .. } = set.data;
        Self { common, members, blocking }
    }
}

impl fmt::Debug for TableSet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.data.members.iter().map(|table| table.name())).finish()
    }
}
