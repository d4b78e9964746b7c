//! Sets of tables, loaded from files.

use std::{cmp::Reverse, collections::BTreeMap, fmt, path::Path, sync::Arc};

use lgr_tables::{TableSet, v3::SetData};

use crate::{
    Error, Ruleset, Source,
    lower::{numbering::Numbering, storage::trie},
    memory::{OwnedSet, OwnedTable},
    source::About,
    threads,
};

/// The tables that one zone offers, with their common table. Dropping it frees them.
///
/// ```
/// use lgr_codegen::{Set, Source};
///
/// let latin = Source::bytes("en.txt", "U+0061..U+007A");
/// let cyrillic = Source::bytes("ru.txt", "Dialect: canonical\nU+043E;U+006F");
/// let loaded = Set::load(&[latin, cyrillic], &[])?;
/// assert!(loaded.as_set().accepting("оо").map(|(table, _)| table.name()).eq(["ru"]));
/// assert!(loaded.as_set().collides("оо", "oo"));
/// # Ok::<(), lgr_codegen::Error>(())
/// ```
pub struct Set {
    compiled: OwnedSet,
    members: Vec<Ruleset>,
    blocking: Vec<Ruleset>,
    /// Absent where one table is all there is.
    merged: Option<Ruleset>,
}

impl Set {
    /// Loads the members, and tables that block without admitting anything, on all cores.
    ///
    /// # Errors
    ///
    /// If any table has errors, and as for [`new`](Self::new).
    pub fn load(members: &[Source], blocking: &[Source]) -> Result<Self, Error> {
        let mut all = Source::load_all(&[members, blocking].concat())?;
        let blocking = all.split_off(members.len());
        Self::new(all, blocking)
    }

    /// A set of tables that are loaded already.
    ///
    /// # Errors
    ///
    /// If there is no member, two have one name, or their merge passes a limit.
    pub fn new(mut members: Vec<Ruleset>, blocking: Vec<Ruleset>) -> Result<Self, Error> {
        members.sort_by_key(|member| member.as_table().name());
        check_names(&members)?;
        let merged = (members.len() != 1 || !blocking.is_empty())
            .then(|| Ruleset::common(&members, &blocking))
            .transpose()?;
        let (holders_of, holders) = holders(&members);
        let tables = compiled_tables(&members, &blocking, merged.as_ref());
        let compiled = OwnedSet::build(&tables, |arena, tables| SetData {
            members: &tables[..members.len()],
            blocking: &tables[members.len()..][..blocking.len()],
            common: tables[tables.len() - 1],
            holders_of: trie(holders_of.into_iter(), arena),
            holders: arena.keep(holders),
        });
        Ok(Self { compiled, members, blocking, merged })
    }

    /// This set, with a copy in place of each member. The copies are in order of their own names.
    pub(crate) fn with_copies(&self, members: Vec<Ruleset>) -> Result<Self, Error> {
        check_names(&members)?;
        let blocking: Vec<_> = self.blocking.iter().map(Ruleset::share).collect();
        let merged = self.merged.as_ref().map(Ruleset::share);
        let tables = compiled_tables(&members, &blocking, merged.as_ref());
        let original = Arc::new(self.compiled.clone());
        let is_same_order =
            self.members.iter().zip(&members).all(|(own, copy)| Arc::ptr_eq(&own.lgr, &copy.lgr));
        let compiled = OwnedSet::build(&tables, |arena, tables| {
            let original = *arena.share(original).get().data();
            SetData {
                members: &tables[..members.len()],
                common: tables[tables.len() - 1],
                // These go by the members' order. They only serve speed, and would cost each copy memory.
                holders: if is_same_order { original.holders } else { &[] },
                ..original
            }
        });
        Ok(Self { compiled, members, blocking, merged })
    }

    /// The compiled set. It gives the same answers as generated code.
    #[must_use]
    pub const fn as_set(&self) -> TableSet<'_> {
        self.compiled.get()
    }

    /// The members, in order of name.
    #[must_use]
    pub fn members(&self) -> &[Ruleset] {
        &self.members
    }

    /// The tables that only block.
    #[must_use]
    pub fn blocking(&self) -> &[Ruleset] {
        &self.blocking
    }

    /// The merge of all the tables, or the only one. It leaves some collisions to the members, so
    /// for a table that stands alone use [`Ruleset::merge`].
    #[must_use]
    pub fn common(&self) -> &Ruleset {
        self.merged.as_ref().unwrap_or(&self.members[0])
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_set().fmt(f)
    }
}

/// Fails if two members, which are in order, have one name.
fn check_names(members: &[Ruleset]) -> Result<(), Error> {
    let name = |member: &Ruleset| member.as_table().name();
    let Some([a, b]) = members.windows(2).find(|pair| name(&pair[0]) == name(&pair[1])) else {
        return Ok(());
    };
    let cause =
        format!("this and {} would both be the member `{}`; rename one", a.files[0].name, name(a));
    Err(Error::about(Path::new(&b.files[0].name), cause))
}

/// All the tables of a set. The last is the common one.
fn compiled_tables(
    members: &[Ruleset],
    blocking: &[Ruleset],
    merged: Option<&Ruleset>,
) -> Vec<Arc<OwnedTable>> {
    let all = members.iter().chain(blocking).chain(merged);
    all.map(|ruleset| Arc::clone(&ruleset.table)).collect()
}

/// Each code point's row, and the rows of bits for the members that have it.
fn holders(members: &[Ruleset]) -> (Vec<(char, u16)>, Vec<u64>) {
    let words = members.len().div_ceil(64);
    let mut bits = BTreeMap::new();
    for (index, member) in members.iter().enumerate().filter(|_| members.len() > 1) {
        for c in member.lgr.usable_code_points() {
            bits.entry(c).or_insert_with(|| vec![0; words])[index / 64] |= 1u64 << (index % 64);
        }
    }
    let mut rows = Numbering::default();
    rows.number(vec![0; words]);
    // Should the numbers run out, this row rules nothing out.
    rows.number(vec![u64::MAX; words]);
    let row_of = bits
        .into_iter()
        .map(|(c, bits)| (c, u16::try_from(rows.number(bits)).unwrap_or(1)))
        .collect();
    (row_of, rows.values.concat())
}

impl Source {
    /// Reads tables on all cores, and does not compile them.
    #[doc(hidden)]
    #[must_use]
    pub fn about_all(sources: &[Self]) -> Vec<Result<About, Error>> {
        threads::map(sources, |source| Reverse(source.size()), Self::about)
    }

    /// [Loads](Self::load) tables on all cores, and returns them in the same order.
    ///
    /// # Errors
    ///
    /// If any has errors. Those of all are reported.
    pub fn load_all(sources: &[Self]) -> Result<Vec<Ruleset>, Error> {
        // A large table that started last would leave the other cores idle.
        let results = threads::map(sources, |source| Reverse(source.size()), Self::load);
        let (mut rulesets, mut errors) = (Vec::new(), Vec::new());
        for result in results {
            match result {
                Ok(ruleset) => rulesets.push(ruleset),
                // Tables that share a file would repeat its errors.
                Err(error) => errors.extend(
                    error.0.into_iter().filter(|new| !errors.contains(new)).collect::<Vec<_>>(),
                ),
            }
        }
        if errors.is_empty() { Ok(rulesets) } else { Err(Error(errors)) }
    }
}
