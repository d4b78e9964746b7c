//! The review with no reference: what ICANN asks of every table.
//!
//! The table itself should refuse what IDNA2008 does, since not all software applies both. Each
//! requirement is an automaton, so a breach is found however rare the labels are that show it.

use std::{cmp::Reverse, collections::BTreeSet};

use icu_properties::props::{EnumeratedProperty, GeneralCategory};
use lgr_tables::v3::flag;

use super::{Finding, Review, confusable};
use crate::{
    Error, Ruleset,
    model::{Notation, describe},
    tools::{
        counted,
        grading::Grade,
        list,
        search::{Fault, Tested, TooLarge, digit_set},
    },
};

const ASPECTS: [(&str, &str); 4] = [
    ("repertoire", "Repertoire"),
    ("protocol", "The rules of IDNA2008"),
    ("digits", "Digits"),
    ("confusable", "Confusable labels"),
];

/// The most code points that get a finding each. The rest share one.
const MAX_LISTED: usize = 1000;

impl Ruleset {
    /// Grades this table by what ICANN asks of every table, and notes the valid labels that Unicode calls
    /// confusable and that do not collide.
    ///
    /// ```
    /// let list = lgr_codegen::Source::bytes("t.txt", "U+002D\nU+0061").load()?;
    /// let review = list.review_alone()?;
    /// assert!(review.findings.iter().any(|finding| finding.label.as_deref() == Some("-a")));
    /// # Ok::<(), lgr_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the table's rules are too large to search.
    pub fn review_alone(&self) -> Result<Review, Error> {
        let mut findings = findings(self).map_err(|TooLarge| TooLarge::error(self))?;
        findings.sort_by_key(|finding| {
            (ASPECTS.iter().position(|&(name, _)| name == finding.aspect), Reverse(finding.grade))
        });
        let line = |finding @ Finding { subject, detail, label, .. }: &Finding| {
            // The detail of two confusable labels has them already.
            let label = label.as_deref().filter(|_| finding.aspect != "confusable");
            let example = label.map(|label| format!("; for example `{label}`")).unwrap_or_default();
            finding.line(&format!("{subject}: {detail}{example}"))
        };
        let lines = findings.iter().map(line).collect();
        Ok(Review::new(&[self], &ASPECTS, findings, lines))
    }
}

fn findings(ruleset: &Ruleset) -> Result<Vec<Finding>, TooLarge> {
    let tested = Tested::new(ruleset)?;
    let reviewer =
        Reviewer { tested: &tested, letters: ruleset.own_letters().into_iter().collect() };
    let mut findings = reviewer.repertoire()?;
    for fault in tested.search.faults()? {
        findings.push(reviewer.refuses(&fault)?);
    }
    findings.push(reviewer.digit_sets());
    findings.extend(confusable::findings(ruleset, &tested)?);
    Ok(findings)
}

struct Reviewer<'a> {
    tested: &'a Tested<'a>,
    /// All its code points but the mere variant targets.
    letters: Vec<char>,
}

impl Reviewer<'_> {
    /// Each code point's property in IDNA2008.
    fn repertoire(&self) -> Result<Vec<Finding>, TooLarge> {
        let search = &self.tested.search;
        let is_pvalid = |&c: &char| {
            search.class(c).has(flag::PERMITTED) && !search.class(c).has(flag::CONTEXTUAL)
        };
        let (pvalid, others): (Vec<_>, Vec<_>) = self.letters.iter().copied().partition(is_pvalid);
        let count = counted(pvalid.len(), "code point is", "code points are");
        let subject = if others.is_empty() { "all" } else { "most" };
        let mut findings =
            vec![Finding::plain(Grade::Match, "repertoire", subject, format!("{count} PVALID"))];

        let (contextual, refused): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|&c| search.class(c).has(flag::CONTEXTUAL));
        for c in contextual {
            let property =
                if matches!(c, '\u{200C}' | '\u{200D}') { "CONTEXTJ" } else { "CONTEXTO" };
            let detail = format!("{property}, so it needs a rule");
            findings.push(Finding::plain(Grade::Match, "repertoire", &describe(&[c]), detail));
        }
        for &c in refused.iter().take(MAX_LISTED) {
            let is_unassigned = GeneralCategory::for_char(c) == GeneralCategory::Unassigned;
            let property = if is_unassigned { "UNASSIGNED" } else { "DISALLOWED" };
            let frame = search.frame(&search.filled(&self.tested.table, &[c]))?;
            let detail = format!("{property} in IDNA2008");
            let finding = Finding::plain(Grade::Review, "repertoire", &describe(&[c]), detail);
            findings.push(Finding { label: frame.map(|frame| frame.around(&[c])), ..finding });
        }
        if let more @ 1.. = refused.len().saturating_sub(MAX_LISTED) {
            let subject = format!("{more} more from {} on", Notation(&[refused[MAX_LISTED]]));
            let detail = "DISALLOWED or UNASSIGNED in IDNA2008".into();
            findings.push(Finding::plain(Grade::Review, "repertoire", &subject, detail));
        }
        Ok(findings)
    }

    fn digit_sets(&self) -> Finding {
        let usable = self.letters.iter().filter(|&&c| self.tested.search.allows(c));
        let zeros: BTreeSet<_> = usable.filter_map(|&c| digit_set(c)).collect();
        let range = |&zero: &char| {
            let nine = (zero..).nth(9).unwrap_or(zero);
            format!("{}..{}", Notation(&[zero]), Notation(&[nine]))
        };
        let mut detail =
            format!("the table has {}", counted(zeros.len(), "set of digits", "sets of digits"));
        detail.extend((!zeros.is_empty()).then(|| format!(": {}", list(zeros.iter().map(range)))));
        Finding::plain(Grade::Match, "digits", "sets", detail)
    }

    /// Whether the table refuses every label with a fault.
    fn refuses(
        &self,
        Fault { aspect, subject, words, tests }: &Fault,
    ) -> Result<Finding, TooLarge> {
        let Tested { search, table, protocol, .. } = self.tested;
        let label = search.plainest(tests.iter().chain(table), protocol)?;
        let (grade, detail) = if label.is_some() {
            (Grade::Review, format!("the table itself accepts a label that {words}"))
        } else {
            (Grade::Match, format!("the table refuses every label that {words}"))
        };
        Ok(Finding { label, ..Finding::plain(grade, aspect, subject, detail) })
    }
}
