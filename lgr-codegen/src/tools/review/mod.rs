//! A table's review: graded findings, as rows, lines or a page.

mod reference;

use self::reference::ASPECTS;
use super::{
    grading::Grade,
    page::{escape, page, row, table},
};

/// One graded difference, or the agreement of a whole aspect.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub grade: Grade,
    /// `language`, `repertoire`, `context`, `variant` or `action`.
    pub aspect: &'static str,
    /// What it is about, such as a code point.
    pub subject: String,
    /// What the table and the reference say.
    pub detail: String,
    /// A short label that they treat differently, where one was found.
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

/// A table, graded against a reference.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Review {
    /// The worst grade of any finding.
    pub grade: Grade,
    /// By aspect, the worst first. Each aspect has at least one.
    pub findings: Vec<Finding>,
    /// The table and the reference, each with its name, version, date and digest.
    tables: [[String; 4]; 2],
    /// The findings as text.
    lines: Vec<String>,
}

impl Review {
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
        let worst = ASPECTS.iter().filter_map(|&(aspect, title)| {
            Some(row("", &[title.into(), of(aspect).next()?.grade.to_string()]))
        });
        let summary = format!("<p>The worst grade is <strong>{}</strong>.</p>\n", self.grade)
            + &table(&["Aspect", "Grade"], worst)
            + "<p></p>\n"
            + &table(&["", "File", "Version", "Date", "SHA-256"], tables);
        let mut sections = vec![("summary", "Summary", summary)];
        for (aspect, title) in ASPECTS {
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
        page(
            &format!("Review of {} against {}", self.tables[0][0], self.tables[1][0]),
            &sections,
            false,
        )
    }
}
