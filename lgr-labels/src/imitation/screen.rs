//! Finds the names that imitate watched ones.

use std::{borrow::Cow, cell::RefCell};

use lgr::{
    Tables,
    internal::{
        is_mapped_label,
        spelling::{DOTS, map},
    },
    to_u_label,
};

use super::{
    changes::Change,
    parts::Parts,
    watchlist::{Watched, Watchlist},
};
use crate::{Options, Record, compared::Compared};

/// A watch list, and the search for imitations of it.
///
/// ```
/// use lgr_labels::Screen;
///
/// let mut screen = Screen::new();
/// screen.watch("www.paypal.com")?;
///
/// let found = screen.check("https://login.xn--pypal-secure-x9j.example/").matches;
/// assert_eq!(found[0].name, "login.pаypal-secure.example");
/// assert_eq!(found[0].watched, "www.paypal.com");
/// assert_eq!(found[0].changes[0].to_string(), "Cyrillic `а` (U+0430) for `a`");
///
/// assert!(screen.check("paypal.example").is_clear());
/// # Ok::<(), String>(())
/// ```
#[derive(Debug)]
pub struct Screen {
    tables: Tables,
    watchlist: Watchlist,
}

/// What a [`Screen`] makes of an entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Screened<'a> {
    /// One for each of its names and each watched label that this imitates.
    pub matches: Vec<Match<'a>>,
    /// Why it may hold a name that could not be made out, if it may.
    pub doubt: Option<String>,
}

impl Screened<'_> {
    /// Whether it surely imitates nothing.
    #[must_use]
    pub const fn is_clear(&self) -> bool {
        self.matches.is_empty() && self.doubt.is_none()
    }
}

/// A name that imitates a watched one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The name in Unicode form and lower case, with no final dot.
    pub name: String,
    /// The name as it was written, without the rest of a URL or a mail address.
    pub host: String,
    /// That without the labels in front of the imitation, such as `www` or `_dmarc`. It keeps at
    /// least two. This is what a registry has a say in.
    pub domain: String,
    /// The watched name as it was written. Of several with one label, it is the first.
    pub watched: &'a str,
    /// The label that is the imitation, or has it among its parts.
    pub label: String,
    /// The letters that differ, in order.
    pub changes: Vec<Change>,
}

impl Default for Screen {
    fn default() -> Self {
        Self::new()
    }
}

impl Screen {
    /// One that goes by the table `confusables`, and watches nothing yet.
    #[must_use]
    pub fn new() -> Self {
        Self { tables: Tables::confusables_for_collisions(), watchlist: Watchlist::default() }
    }

    /// One that goes by a registry's variants too.
    ///
    /// # Errors
    ///
    /// If the tables and `confusables` together pass a limit.
    pub fn with_tables(tables: &Tables) -> Result<Self, lgr::Error> {
        Ok(Self { tables: tables.with_confusables()?, watchlist: Watchlist::default() })
    }

    /// Watches a label, or the first label of a name after any `www`. URLs and mail addresses give
    /// their host.
    ///
    /// # Errors
    ///
    /// Why the text may hold a name that could not be made out. Any other that it has is watched.
    pub fn watch(&mut self, text: &str) -> Result<(), String> {
        self.watch_record(&Options::default().names(true).read_one(text))
    }

    /// [`watch`](Self::watch) for an entry of a list of [names](Options::names).
    ///
    /// # Errors
    ///
    /// As for `watch`.
    pub fn watch_record(&mut self, record: &Record) -> Result<(), String> {
        let Compared { names, doubt, .. } = Compared::with_bare_labels(record);
        for name in &names {
            let below_www = name.mapped.strip_prefix("www.").unwrap_or(&name.mapped);
            let first = below_www.split('.').next().unwrap_or_default();
            let label = &*in_unicode(first);
            let mut parts = Parts::default();
            parts.read(self.tables.as_set(), label);
            self.watchlist.add(Watched { label, name: &record.input }, parts.key());
        }
        doubt.map_or(Ok(()), Err)
    }

    /// The number of different labels that are watched.
    #[must_use]
    pub const fn watched(&self) -> usize {
        self.watchlist.len()
    }

    /// Pairs of watched labels that look like each other. As a whole label, neither is an imitation.
    pub fn watched_alike(&self) -> impl Iterator<Item = [&str; 2]> {
        let pairs = self.watchlist.neighbours().map(|pair| pair.map(|watched| watched.label));
        pairs.filter(|[earlier, later]| self.tables.as_set().collides(earlier, later))
    }

    /// Compares each label of a name, a URL or a mail address with the watched ones, and each run of
    /// a label's parts between hyphens. The name need not be valid.
    #[must_use]
    pub fn check(&self, text: &str) -> Screened<'_> {
        self.check_record(&Options::default().names(true).read_one(text))
    }

    /// [`check`](Self::check) for an entry of a list of [names](Options::names).
    #[must_use]
    pub fn check_record(&self, record: &Record) -> Screened<'_> {
        let Compared { names, doubt, .. } = Compared::with_bare_labels(record);
        let mut matches = Vec::new();
        for name in &names {
            let labels: Vec<_> = name.mapped.split('.').map(in_unicode).collect();
            let mut imitated = Vec::new();
            for (index, label) in labels.iter().enumerate() {
                self.each_imitated(label, |run, watched| {
                    if imitated.contains(&watched.label) {
                        return;
                    }
                    imitated.push(watched.label);
                    let level = labels.len() - index;
                    matches.push(Match {
                        name: labels.join("."),
                        host: name.written.clone(),
                        domain: last_labels(&name.written, level.max(2)).into(),
                        watched: watched.name,
                        label: label.to_string(),
                        changes: Change::all(self.tables.as_set().common(), run, watched.label),
                    });
                });
            }
        }
        Screened { matches, doubt }
    }

    /// A quick test for long lists: whether text is a plain name in lower case that imitates nothing.
    /// False says nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn passes(&self, text: &str) -> bool {
        let name = text.strip_suffix('.').unwrap_or(text);
        name.split('.').all(|label| {
            if label.starts_with("xn--") {
                to_u_label(label).is_ok_and(|decoded| self.label_passes(&decoded))
            } else {
                self.label_passes(label)
            }
        })
    }

    fn label_passes(&self, label: &str) -> bool {
        let mut is_clear = is_mapped_label(label);
        if is_clear {
            self.each_imitated(label, |_, _| is_clear = false);
        }
        is_clear
    }

    /// Visits each run of a U-label's parts that imitates a watched label, with that label.
    fn each_imitated<'a>(&'a self, label: &str, mut visit: impl FnMut(&str, Watched<'a>)) {
        thread_local! {
            static PARTS: RefCell<Parts> = RefCell::default();
        }
        let (set, watchlist) = (self.tables.as_set(), &self.watchlist);
        PARTS.with_borrow_mut(|parts| {
            parts.read(set, label);
            parts.each_run(watchlist.longest_key(), |run, key| {
                let run = &label[run];
                let is_imitated = |watched: &Watched<'_>| {
                    run != watched.label && set.collides(run, watched.label)
                };
                for watched in watchlist.candidates(key).filter(is_imitated) {
                    // This is tested last, since few labels get so far.
                    if !watchlist.has(label) {
                        visit(run, watched);
                    }
                }
            });
        });
    }
}

/// The last labels of a name as it was written.
fn last_labels(written: &str, count: usize) -> &str {
    let name = written.strip_suffix(DOTS).unwrap_or(written);
    let dot_before = name.rmatch_indices(DOTS).nth(count - 1);
    dot_before.map_or(written, |(at, dot)| &written[at + dot.len()..])
}

/// A mapped label as people would read it. A broken A-label stands for itself.
fn in_unicode(label: &str) -> Cow<'_, str> {
    match to_u_label(label) {
        // What an A-label hides has not been mapped yet.
        Ok(decoded) if label.starts_with("xn--") => map(&decoded).into(),
        _ => label.into(),
    }
}
