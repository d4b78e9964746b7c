//! Grades a table against a reference, as ICANN's review does, from their differences in meaning.

use std::cmp::Reverse;

use super::{Finding, Review};
use crate::{
    Ruleset,
    model::Lgr,
    tools::{
        diff::{Change, Detail, by_variant_set, example},
        grading::{Grade, Grader},
        language,
    },
};

const ASPECTS: [(&str, &str); 5] = [
    ("language", "Language"),
    ("repertoire", "Repertoire"),
    ("context", "Contexts"),
    ("variant", "Variants"),
    ("action", "Rules and actions"),
];

impl Ruleset {
    /// Grades this table against a reference. Rules count by their meaning, as in [`diff`](Self::diff).
    #[must_use]
    pub fn review(&self, reference: &Self) -> Review {
        let grader = Grader::new(self, reference);
        let differences = reference.diff(self).into_iter().filter_map(|change| {
            let (grade, (aspect, _)) = (grader.grade(&change)?, ASPECTS[change.aspect as usize]);
            let detail = format!("the reference: {}; the table: {}", change.old, change.new);
            let ends = change.ends().map(|ends| ends.map(Vec::from));
            let is_missing = matches!(change.detail, Detail::Mapping { sides: [_, None], .. });
            let has_both_ends = ends
                .as_ref()
                .filter(|_| is_missing)
                .map(|ends| ends.iter().all(|end| grader.has(end)));
            let Change { subject, label, .. } = change;
            Some(Finding { grade, aspect, subject, detail, label, ends, has_both_ends })
        });
        let mut findings: Vec<_> =
            differences.chain([languages(&self.lgr, &reference.lgr)]).collect();
        for (aspect, _) in ASPECTS {
            if findings.iter().all(|finding| finding.aspect != aspect) {
                findings.push(Finding::plain(
                    Grade::Match,
                    aspect,
                    "all",
                    "as in the reference".into(),
                ));
            }
        }
        findings.sort_by_key(|finding| place(finding.aspect, finding.grade));
        let lines = lines([self, reference], &findings);
        Review::new(&[self, reference], &ASPECTS, findings, lines)
    }

    /// The reference for this table's language: one with the same tag, or else the same language, or
    /// else its script. `None` if there is none, or several fit equally.
    #[must_use]
    pub fn pick_reference<'a>(&self, references: &'a [Self]) -> Option<&'a Self> {
        let fits: Vec<_> = references
            .iter()
            .filter_map(|reference| Some((fit(&self.lgr, &reference.lgr)?, reference)))
            .collect();
        let best = fits.iter().map(|(fit, _)| *fit).min()?;
        let mut equal = fits.into_iter().filter(|(fit, _)| *fit == best);
        equal.next().filter(|_| equal.next().is_none()).map(|(_, reference)| reference)
    }
}

/// Findings go by aspect, and then from the worst grade.
fn place(aspect: &str, grade: Grade) -> impl Ord + use<> {
    (ASPECTS.iter().position(|&(known, _)| known == aspect), Reverse(grade))
}

/// The findings as lines of text. A variant set has one, with its worst grade.
fn lines<'a>(rulesets: [&Ruleset; 2], findings: &'a [Finding]) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in findings.iter().filter(|finding| finding.ends.is_none()) {
        let Finding { subject, detail, label, .. } = finding;
        lines.push((finding, format!("{subject}: {detail}{}", example(label.as_deref()))));
    }
    let ends = |finding: &&'a Finding| {
        finding.ends.as_ref().map(|[source, target]| [&source[..], &target[..]])
    };
    for set in by_variant_set(rulesets, findings, ends) {
        let label = set.items.iter().find_map(|finding| finding.label.as_deref());
        // The findings are in order, so the first is the worst.
        lines.push((set.items[0], set.line(|finding| finding.in_full()) + &example(label)));
    }
    lines.sort_by_key(|(finding, _)| place(finding.aspect, finding.grade));
    lines.into_iter().map(|(finding, text)| finding.line(&text)).collect()
}

/// How well the language tags agree, if they do. Lower is better.
fn fit(table: &Lgr, reference: &Lgr) -> Option<(u8, usize)> {
    let pairs = table.meta.languages.iter().flat_map(|own| {
        reference
            .meta
            .languages
            .iter()
            .zip(0..)
            .map(move |(other, place)| (&own.text, &other.text, place))
    });
    let rank = |(own, other, place): (&String, &String, usize)| {
        let (a, b) = (language::expand(own)?, language::expand(other)?);
        let covers = language::scripts_of(own).is_some()
            && language::scripts_of(own) == language::scripts_of(other);
        let ranks = [
            own.eq_ignore_ascii_case(other),
            a.language == b.language,
            b.language.is_unknown(),
            a.language.is_unknown(),
        ];
        let (rank, _) = (0..).zip(ranks).find(|&(rank, holds)| holds && (rank == 0 || covers))?;
        Some((rank, place))
    };
    pairs.filter_map(rank).min()
}

fn languages(table: &Lgr, reference: &Lgr) -> Finding {
    let is_known =
        |lgr: &Lgr| lgr.meta.languages.iter().any(|tag| language::scripts_of(&tag.text).is_some());
    let grade = match fit(table, reference) {
        Some(_) => Grade::Match,
        None if is_known(table) && is_known(reference) => Grade::Review,
        None => Grade::ManualCheck,
    };
    let [own, other] = [table, reference].map(|lgr| {
        let tags: Vec<_> = lgr.meta.languages.iter().map(|tag| &*tag.text).collect();
        if tags.is_empty() { "none".into() } else { tags.join(", ") }
    });
    Finding::plain(grade, "language", "tags", format!("the reference: {other}; the table: {own}"))
}
