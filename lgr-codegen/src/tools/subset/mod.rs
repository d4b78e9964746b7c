//! Cuts a table down to the letters that a registry wants, and keeps its protection.

mod confusion;
mod distinct;
mod targets;
mod tidy;

use std::{
    collections::{BTreeSet, HashMap},
    path::Path,
};

use lgr_tables::{
    internal::{is_in_repertoire, standing},
    to_u_label, v3,
};

use self::distinct::Went;
pub use self::targets::DROPPED_LETTER;
use super::{counted, describe, list};
use crate::{
    Diagnostic, Error, Ruleset, Severity,
    combine::Draft,
    model::{Field, Span, is_date, is_language_tag},
    standing::Standing,
    unicode::is_permitted,
};

/// What to make of a table.
#[derive(Clone, Debug, Default)]
pub struct Subset {
    /// The letters to keep, or all of them. ASCII digits and the hyphen stay in any case.
    pub keep: Option<BTreeSet<char>>,
    /// Letters to drop, even from those.
    pub drop: BTreeSet<char>,
    /// Letters to allow though the table does not.
    pub add: BTreeSet<char>,
    /// Whether to keep one letter of each variant set, and no mappings.
    pub without_variants: bool,
    /// The number of labels that use each letter. That decides which one of a set stays.
    pub usage: HashMap<char, usize>,
    /// A new version.
    pub version: Option<String>,
    /// A new date.
    pub date: Option<String>,
    /// A language tag in place of the table's own.
    pub language: Option<String>,
    /// A new description, in plain text.
    pub description: Option<String>,
}

impl Subset {
    /// Counts the letters of a label in either form.
    pub fn count_usage(&mut self, label: &str) {
        let letters: BTreeSet<_> = to_u_label(label).iter().flat_map(|it| it.chars()).collect();
        for c in letters {
            *self.usage.entry(c).or_default() += 1;
        }
    }

    /// Cuts a table. The result's diagnostics say what the user should know of it.
    ///
    /// # Errors
    ///
    /// If a letter to keep is not in the table, no letter is left, or the new metadata is malformed.
    pub fn apply(&self, table: &Ruleset) -> Result<Ruleset, Error> {
        let file = Path::new(&table.files[0].name);
        let fail = |cause: String| Error::about(file, cause);
        self.check(table).map_err(fail)?;
        let grown = self.grown(table)?;
        let mut kept = self.kept(&grown);
        let mut remarks = Vec::new();

        let never_allowed = self
            .keep
            .iter()
            .flatten()
            .filter(|&&c| kept.contains(&c) && !is_in_repertoire(grown.as_table(), c));
        if let Some(letters) = named(never_allowed) {
            let cause = format!(
                "the table lists {letters}, but lets no label have them; `--add` allows them"
            );
            remarks.push(Diagnostic::about(Severity::Warning, file, cause));
        }
        let mut draft = if self.without_variants {
            let went = distinct::thin_out(&grown, &mut kept, &self.usage);
            remarks.extend(went.iter().map(|went| Diagnostic::about(Severity::Note, file, went)));
            if self.usage.is_empty() && went.iter().any(Went::is_for_a_sequence) {
                let cause = "variants of sequences made letters go, and those may be common ones; give `--labels` to keep the letters in use";
                remarks.push(Diagnostic::about(Severity::Warning, file, cause));
            }
            distinct::without_mappings(&grown, &kept)
        } else {
            targets::cut(&grown, &kept)
        };
        let is_left = |element: &Vec<char>| {
            let is_allowed = || standing(grown.as_table(), element) == Some(Standing::Member);
            element.iter().all(|c| kept.contains(c)) && is_allowed()
        };
        if !draft.elements.keys().any(is_left) {
            return Err(fail("nothing would be left".into()));
        }
        let is_dropped = |&c: &char| !kept.contains(&c) && is_in_repertoire(grown.as_table(), c);
        let has_dropped = draft.elements.keys().flatten().any(is_dropped);
        // With no dropped letter in sight, a review would take their absence for a change in the rules.
        if has_dropped || self.without_variants {
            tidy::drop_actions_of_lost_types(&mut draft, &grown.lgr);
        }
        tidy::drop_what_is_unused(&mut draft, &grown.lgr);
        self.describe_anew(&mut draft);

        let name = table.as_table().name();
        let mut cut = draft.finish(name)?;
        // Say that dropped `d` maps to kept `k`, and their index labels differ. They collided since `k` was
        // a variant of the valid label `d`. Now `d` is invalid and has no variants, so the mapping itself
        // must count. If the key is the index label, no labels collide in that way.
        if has_dropped && !v3::data(cut.as_table()).key_is_index {
            draft.meta.by_spelling = true;
            cut = draft.finish(name)?;
        }
        let letters: Vec<_> =
            cut.as_table().repertoire().filter(|&c| !stays_by_default(c)).collect();
        let outcome =
            format!("kept {}: {}", counted(letters.len(), "letter", "letters"), list(letters));
        remarks.push(Diagnostic::about(Severity::Note, file, outcome));
        Ok(Ruleset { diagnostics: remarks.into(), ..cut })
    }

    fn check(&self, table: &Ruleset) -> Result<(), String> {
        let usable = table.own_letters();
        let is_lacking =
            |c: &&char| !usable.contains(c) && !self.add.contains(c) && !self.drop.contains(c);
        if let Some(letters) = named(self.keep.iter().flatten().filter(is_lacking)) {
            return Err(format!(
                "the table lacks {letters}; to allow them all the same, give them to `--add`"
            ));
        }
        if let Some(letters) = named(self.add.intersection(&self.drop)) {
            return Err(format!("{letters} cannot be both added and dropped"));
        }
        if let Some(letters) = named(self.add.iter().filter(|&&c| !is_permitted(c))) {
            return Err(format!("cannot add {letters}, which IDNA2008 disallows"));
        }
        if let Some(date) = self.date.as_ref().filter(|date| !is_date(date)) {
            return Err(format!("`{date}` is not a date in the form YYYY-MM-DD"));
        }
        if let Some(tag) = self.language.as_ref().filter(|tag| !is_language_tag(tag)) {
            return Err(format!("`{tag}` is not a language tag"));
        }
        Ok(())
    }

    /// The table with the added letters allowed. Each keeps any variants that it has there.
    fn grown(&self, table: &Ruleset) -> Result<Ruleset, Error> {
        let mut grown = table.share();
        // A mere target may turn out to have a context that never holds too, which takes a second round.
        for _ in 0..2 {
            let lacking: Vec<_> =
                self.add.iter().filter(|&&c| !is_in_repertoire(grown.as_table(), c)).collect();
            if lacking.is_empty() {
                break;
            }
            let mut draft = Draft::of(&grown.lgr);
            for &c in lacking {
                let entry = draft.entry(&[c]);
                // It is likely to say that the letter is not allowed.
                entry.notes.comment = None;
                if standing(grown.as_table(), &[c]) == Some(Standing::TargetOnly) {
                    entry.variants.retain(|variant| variant.target != [c]);
                } else {
                    entry.context = None;
                }
            }
            grown = draft.finish(table.as_table().name())?;
        }
        Ok(grown)
    }

    fn kept(&self, table: &Ruleset) -> BTreeSet<char> {
        let is_wanted = |c: &char| {
            let stays_anyway = stays_by_default(*c) || self.add.contains(c);
            stays_anyway || self.keep.as_ref().is_none_or(|keep| keep.contains(c))
        };
        let usable = table.own_letters().into_iter();
        usable.filter(|c| is_wanted(c) && !self.drop.contains(c)).collect()
    }

    fn describe_anew(&self, draft: &mut Draft) {
        let field = |text: &String| Field { text: text.clone(), qualifier: None, span: Span::FILE };
        let meta = &mut draft.meta;
        for (new, place) in [
            (&self.version, &mut meta.version),
            (&self.date, &mut meta.date),
            (&self.description, &mut meta.description),
        ] {
            if let Some(text) = new {
                *place = Some(field(text));
            }
        }
        if let Some(tag) = &self.language {
            meta.languages = vec![field(tag)];
        }
    }
}

const fn stays_by_default(c: char) -> bool {
    c.is_ascii_digit() || c == '-'
}

/// Letters by number and as they look, unless there are none.
fn named<'a>(letters: impl Iterator<Item = &'a char>) -> Option<String> {
    let letters: Vec<_> = letters.map(|&c| describe(&[c])).collect();
    (!letters.is_empty()).then(|| list(letters))
}
