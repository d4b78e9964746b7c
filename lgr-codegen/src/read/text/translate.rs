//! Rows to RFC 7940: entries, typed mappings and actions.

use std::collections::{BTreeMap, BTreeSet, HashSet, btree_map};

use super::{
    Dialect, TextTable,
    row::{Item, Row},
};
use crate::{
    diagnostic::Report,
    limits,
    model::{
        Action, Entry, Lgr, Notation, Notes, OUT_OF_REPERTOIRE, Span, Trigger, Variant, YIELDS,
    },
};

const BLOCKED: &str = "blocked";
const ALLOCATABLE: &str = "allocatable";

/// An entry under construction.
struct Draft<'a> {
    /// The row that puts it in the repertoire.
    row: Option<&'a Row>,
    span: Span,
    /// The type and the references for each target.
    mappings: BTreeMap<Vec<char>, (String, &'a [String])>,
}

#[derive(Default)]
struct Drafts<'a> {
    entries: BTreeMap<Vec<char>, Draft<'a>>,
    repeats: Vec<(Vec<char>, Span)>,
}

impl TextTable {
    /// Translates the table. With `variants`, this table is a repertoire over that one's mappings.
    pub fn into_model(
        self,
        variants: Option<Self>,
        case_folding: bool,
        report: &mut Report,
    ) -> Option<Lgr> {
        let mapped = variants.as_ref().unwrap_or(&self);
        let four_columns = mapped.rows.iter().any(|row| row.columns.len() > 2);
        let mut drafts = Drafts::default();
        drafts.add_rows(mapped, report)?;
        for row in &mapped.rows {
            drafts.add_mappings(row, mapped.dialect, four_columns, case_folding, report);
        }
        report.accept(Span::FILE, drafts.close())?;
        if variants.is_some() {
            if let Some(row) = self.rows.iter().find(|row| !row.columns.is_empty()) {
                report
                    .error(row.span, "a table with a `Variant-Table` header may not list variants");
            }
            drafts.entries.values_mut().for_each(|draft| draft.row = None);
            drafts.add_rows(&self, report)?;
            drafts.drop_unrelated();
        }

        drafts.let_parts_stand_alone();

        let declared = self.meta.references.iter().map(|reference| &reference.id).collect();
        let entries = drafts.entries(&declared);
        let actions = actions(mapped.dialect, four_columns, &entries);
        let repeats = drafts.repeats;
        let mut captions = self.captions;
        captions.extend(variants.into_iter().flat_map(|variants| variants.captions));
        Some(Lgr {
            meta: self.meta,
            entries,
            definitions: Vec::new(),
            actions,
            rows: Some(self.rows.len()),
            captions,
            repeats,
        })
    }
}

impl<'a> Drafts<'a> {
    fn draft(&mut self, chars: &[char], span: Span) -> &mut Draft<'a> {
        self.entries.entry(chars.into()).or_insert(Draft {
            row: None,
            span,
            mappings: BTreeMap::new(),
        })
    }

    fn add_rows(&mut self, table: &'a TextTable, report: &mut Report) -> Option<()> {
        let mut count = 0;
        for row in &table.rows {
            let sources: Vec<Vec<char>> = match row.last {
                Some(last) => (row.source.chars[0]..=last).map(|c| vec![c]).collect(),
                None => vec![row.source.chars.clone()],
            };
            count += sources.len();
            report.accept(row.span, limits::ELEMENTS.check(count))?;
            let mut repeated = None;
            for chars in sources {
                let draft = self.draft(&chars, row.span);
                if let Some(earlier) = draft.row {
                    repeated = repeated.or(Some((chars, earlier)));
                } else {
                    (draft.row, draft.span) = (Some(row), row.span);
                }
            }
            let Some((chars, earlier)) = repeated else { continue };
            let message = format!("{} already has a row", Notation(&chars));
            if earlier.columns == row.columns || row.columns.iter().all(Vec::is_empty) {
                report.warn(row.span, message);
                self.repeats.push((chars, row.span));
            } else {
                report.error(row.span, message + ", with other variants");
            }
        }
        Some(())
    }

    fn add_mappings(
        &mut self,
        row: &'a Row,
        dialect: Dialect,
        four_columns: bool,
        case_folding: bool,
        report: &mut Report,
    ) {
        let source = &row.source.chars;
        let lists =
            |column, item: &Item| row.column(column).iter().any(|other| other.chars == item.chars);
        let columns =
            if dialect == Dialect::Sharikov && !case_folding { 1 } else { row.columns.len() };
        for item in row.columns[..columns].iter().flatten() {
            let kind = match dialect {
                // RFC 3743 section 5.2: a preferred variant must itself be valid.
                Dialect::Rfc3743 if !self.is_member(&item.chars) => {
                    if lists(0, item) || four_columns && lists(1, item) {
                        let target = Notation(&item.chars);
                        report.tolerate(
                            row.span,
                            format!("the preferred variant {target} has no row, so it only blocks"),
                        );
                    }
                    BLOCKED
                }
                // RFC 7940 appendix B.
                Dialect::Rfc3743 => match (lists(0, item), four_columns && lists(1, item)) {
                    (true, true) => "both",
                    (true, false) if four_columns => "simp",
                    (true, false) => "preferred",
                    (false, true) => "trad",
                    (false, false) => BLOCKED,
                },
                Dialect::Rfc4290 | Dialect::Sharikov => ALLOCATABLE,
                Dialect::Canonical | Dialect::List => BLOCKED,
            };
            let kind = match kind {
                _ if item.chars != *source => kind.into(),
                BLOCKED | ALLOCATABLE => continue,
                _ => format!("r-{kind}"),
            };
            self.draft(source, row.span)
                .mappings
                .entry(item.chars.clone())
                .or_insert((kind, &item.refs));
            // A target without a row needs an entry, or no variant could hold it.
            let target = self.draft(&item.chars, row.span);
            if target.row.is_none() {
                target.mappings.insert(source.clone(), (BLOCKED.into(), &[]));
            }
        }
    }

    /// Makes the mappings symmetric and transitive. What this adds only blocks.
    fn close(&mut self) -> Result<(), String> {
        let pairs = self
            .entries
            .iter()
            .flat_map(|(source, draft)| draft.mappings.keys().map(move |to| (source, to)));
        let sets = crate::model::variant_sets(pairs.map(|(a, b)| (&a[..], &b[..])));
        limits::MAPPINGS.check(sets.iter().map(|set| set.len() * (set.len() - 1)).sum())?;
        let sets: Vec<Vec<Vec<char>>> =
            sets.iter().map(|set| set.iter().map(|m| m.to_vec()).collect()).collect();
        for set in &sets {
            for source in set {
                let mappings = &mut self.draft(source, Span::FILE).mappings;
                for target in set.iter().filter(|&target| target != source) {
                    if let btree_map::Entry::Vacant(vacant) = mappings.entry(target.clone()) {
                        vacant.insert((BLOCKED.into(), &[]));
                    }
                }
            }
        }
        Ok(())
    }

    /// Where sequences can overlap, taking the longest first may cut into the next one, and RFC 7940
    /// would then drop the variant. Entries for their later code points prevent that.
    fn let_parts_stand_alone(&mut self) {
        let sequences = self.entries.iter().filter(|(chars, _)| chars.len() > 1);
        let firsts: HashSet<_> = sequences.clone().map(|(chars, _)| chars[0]).collect();
        let later: Vec<_> = sequences
            .flat_map(|(chars, draft)| chars[1..].iter().map(|&c| (c, draft.span)))
            .collect();
        if later.iter().any(|(c, _)| firsts.contains(c)) {
            for (c, span) in later {
                self.draft(&[c], span);
            }
        }
    }

    /// Whether a label may hold this entry: it has a row, or each of its code points has.
    fn is_member(&self, chars: &[char]) -> bool {
        let has_row =
            |chars: &[char]| self.entries.get(chars).is_some_and(|draft| draft.row.is_some());
        has_row(chars) || chars.chunks(1).all(has_row)
    }

    /// Drops the entries that are neither in the repertoire nor variants of what is.
    fn drop_unrelated(&mut self) {
        let members = self.entries.iter().filter(|(chars, _)| self.is_member(chars));
        let related: BTreeSet<_> = members
            .flat_map(|(chars, draft)| draft.mappings.keys().chain([chars]))
            .cloned()
            .collect();
        self.entries.retain(|chars, draft| {
            draft.mappings.retain(|target, _| related.contains(target));
            related.contains(chars)
        });
    }

    fn entries(&self, declared: &HashSet<&String>) -> Vec<Entry> {
        let cited = |refs: &[String]| {
            let refs: BTreeSet<_> =
                refs.iter().filter(|id| declared.contains(id)).map(String::as_str).collect();
            Notes { comment: None, refs: Vec::from_iter(refs).join(" ") }
        };
        let entry = |(chars, draft): (&Vec<char>, &Draft<'_>)| {
            let mut mappings = draft.mappings.clone();
            if !self.is_member(chars) {
                mappings.insert(chars.clone(), (OUT_OF_REPERTOIRE.into(), &[]));
            }
            let variants = mappings.into_iter().map(|(target, (kind, refs))| Variant {
                target,
                kind: Some(kind),
                context: None,
                notes: cited(refs),
                span: draft.span,
            });
            let notes = draft.row.map(|row| Notes {
                comment: (!row.caption.is_empty() && row.last.is_none())
                    .then(|| row.caption.clone()),
                ..cited(&row.source.refs)
            });
            Entry {
                code_points: chars.clone().into(),
                context: None,
                tags: Vec::new(),
                variants: variants.collect(),
                notes: notes.unwrap_or_default(),
                span: draft.span,
            }
        };
        self.entries.iter().map(entry).collect()
    }
}

/// The actions that give the dialect's types their meaning, less those for types not in use.
fn actions(dialect: Dialect, four_columns: bool, entries: &[Entry]) -> Vec<Action> {
    let mut actions =
        vec![("invalid", Trigger::Any, OUT_OF_REPERTOIRE), (BLOCKED, Trigger::Any, BLOCKED)];
    // RFC 7940 appendix B: a label wholly in one preferred form is allocatable, and a mixture is not.
    actions.extend_from_slice(match dialect {
        Dialect::Rfc3743 if four_columns => &[
            (ALLOCATABLE, Trigger::Only, "simp r-simp both r-both"),
            (ALLOCATABLE, Trigger::Only, "trad r-trad both r-both"),
            (BLOCKED, Trigger::Any, "simp trad both"),
        ],
        Dialect::Rfc3743 => &[
            (ALLOCATABLE, Trigger::Only, "preferred r-preferred"),
            (BLOCKED, Trigger::Any, "preferred"),
        ],
        _ => &[(ALLOCATABLE, Trigger::Any, ALLOCATABLE)],
    });

    let used: HashSet<_> = entries
        .iter()
        .flat_map(|entry| &entry.variants)
        .filter_map(|v| v.kind.as_deref())
        .collect();
    actions.retain(|(.., types)| types.split(' ').any(|kind| used.contains(kind)));
    // These procedures grant a label if any combination gives it, and with sequences several can.
    let has_sequences = entries.iter().any(|entry| entry.source().len() > 1);
    let triggered = actions.into_iter().map(|(disposition, trigger, types)| {
        let yields = (has_sequences && disposition != ALLOCATABLE).then_some(YIELDS);
        (disposition, Some((trigger, types.split(' ').chain(yields).map(String::from).collect())))
    });
    let catch_all = if dialect == Dialect::Rfc3743 { ALLOCATABLE } else { "valid" };
    let action = |(disposition, trigger): (&str, _)| Action {
        disposition: disposition.into(),
        condition: None,
        trigger,
        notes: Notes::default(),
        span: Span::FILE,
    };
    triggered.chain([(catch_all, None)]).map(action).collect()
}
