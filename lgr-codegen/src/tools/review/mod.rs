//! A table's review: graded findings, as rows, lines or a page.

mod confusable;
mod reference;
mod requirements;

use super::{
    grading::Grade,
    page::{escape, page, row, table},
};
use crate::Ruleset;

/// One graded difference or fault, or the agreement of a whole aspect.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub grade: Grade,
    /// `language`, `repertoire`, `context`, `variant` or `action`. With no reference: `repertoire`,
    /// `protocol`, `digits` or `confusable`.
    pub aspect: &'static str,
    /// What it is about, such as a code point.
    pub subject: String,
    /// What the table and the reference say.
    pub detail: String,
    /// A short label that they treat differently, where one was found. With no reference, a label that
    /// shows the fault, or two confusable labels with a space between them.
    pub label: Option<String>,
    /// If it is about a mapping: its source and its target.
    ends: Option<[Vec<char>; 2]>,
    /// If the table lacks that mapping: whether it has both of those.
    has_both_ends: Option<bool>,
}

impl Finding {
    fn plain(grade: Grade, aspect: &'static str, subject: &str, detail: String) -> Self {
        let subject = subject.into();
        Self { grade, aspect, subject, detail, label: None, ends: None, has_both_ends: None }
    }

    fn line(&self, text: &str) -> String {
        format!("{:13}{}: {text}", self.grade, self.aspect)
    }

    /// Its detail, and for a missing mapping whether labels of the table can show that.
    fn in_full(&self) -> String {
        let remark = match self.has_both_ends {
            Some(true) => ", though it has both letters",
            Some(false) => ", and it does not have both letters",
            None => "",
        };
        format!("{}{remark}", self.detail)
    }
}

/// A table, graded against a reference or by itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Review {
    /// The worst grade of any finding.
    pub grade: Grade,
    /// By aspect, the worst first. Each aspect has at least one.
    pub findings: Vec<Finding>,
    /// The table and any reference, each with its name, version, date and digest.
    tables: Vec<[String; 4]>,
    /// Each aspect with its title.
    aspects: &'static [(&'static str, &'static str)],
    /// The findings as text.
    lines: Vec<String>,
}

impl Review {
    fn new(
        rulesets: &[&Ruleset],
        aspects: &'static [(&'static str, &'static str)],
        findings: Vec<Finding>,
        lines: Vec<String>,
    ) -> Self {
        let facts = |ruleset: &&Ruleset| {
            let (table, input) = (ruleset.as_table(), &ruleset.inputs[0]);
            let [version, date] = [table.version(), table.date()].map(Option::unwrap_or_default);
            [&*input.name, version, date, &input.sha256].map(String::from)
        };
        let grade = findings.iter().map(|finding| finding.grade).max().unwrap_or(Grade::Match);
        Self { grade, findings, tables: rulesets.iter().map(facts).collect(), aspects, lines }
    }

    /// The findings as lines of text, with one for each variant set.
    #[doc(hidden)]
    #[must_use]
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// The review as one web page that needs no other file and runs no script.
    #[must_use]
    pub fn to_html(&self) -> String {
        let of = |aspect| self.findings.iter().filter(move |finding| finding.aspect == aspect);
        let tables = self.tables.iter().zip(["Table", "Reference"]).map(|(facts, role)| {
            row(
                "",
                &[role]
                    .into_iter()
                    .chain(facts.iter().map(String::as_str))
                    .map(escape)
                    .collect::<Vec<_>>(),
            )
        });
        let worst = self.aspects.iter().filter_map(|&(aspect, title)| {
            Some(row("", &[title.into(), of(aspect).next()?.grade.to_string()]))
        });
        let summary = format!("<p>The worst grade is <strong>{}</strong>.</p>\n", self.grade)
            + &table(&["Aspect", "Grade"], worst)
            + "<p></p>\n"
            + &table(&["", "File", "Version", "Date", "SHA-256"], tables);
        let mut sections = vec![("summary", "Summary", summary)];
        for &(aspect, title) in self.aspects {
            let rows = of(aspect).map(|finding @ Finding { grade, subject, label, .. }| {
                let label = format!("<bdi>{}</bdi>", escape(label.as_deref().unwrap_or_default()));
                row("", &[grade.to_string(), escape(subject), escape(&finding.in_full()), label])
            });
            sections.push((
                aspect,
                title,
                table(&["Grade", "Subject", "Detail", "A label that shows it"], rows),
            ));
        }
        let names: Vec<_> = self.tables.iter().map(|[name, ..]| name.as_str()).collect();
        page(&format!("Review of {}", names.join(" against ")), &sections, false)
    }
}
