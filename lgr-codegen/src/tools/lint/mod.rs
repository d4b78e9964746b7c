//! Findings about a table that compiles: it has a meaning, but perhaps not the intended one.

mod code_points;
mod mappings;
mod rules;
mod scripts;
mod template;

use std::time::SystemTime;

use crate::{Diagnostic, Ruleset, diagnostic::Report, model::Notation};

impl Ruleset {
    /// Looks for mistakes, and returns them in file order with the warnings from reading.
    ///
    /// What makes a table unsafe or self-contradictory is an error, as is a breach of its format
    /// that reading let pass. What published tables do on
    /// purpose is a warning.
    #[must_use]
    pub fn lint(&self) -> Vec<Diagnostic> {
        self.lint_with(Report::default())
    }

    /// [`lint`](Self::lint), and an error for each code point outside a base repertoire such as the
    /// MSR. One that is only a variant target gets a warning.
    #[must_use]
    pub fn lint_within(&self, base: &Self) -> Vec<Diagnostic> {
        let mut report = Report::default();
        code_points::within(&self.lgr, base, &mut report);
        self.lint_with(report)
    }

    fn lint_with(&self, mut report: Report) -> Vec<Diagnostic> {
        code_points::lint(&self.lgr, &mut report);
        mappings::lint(self, &mut report);
        rules::lint(self, &mut report);
        scripts::lint(&self.lgr, &mut report);
        template::lint(self, &mut report);
        if let Some(end) = self.lgr.meta.validity_end.as_ref().filter(|end| has_passed(&end.text)) {
            report
                .error(end.span, format!("the table expired: its validity ended on {}", end.text));
        }
        for (chars, span) in &self.lgr.repeats {
            report.error(*span, format!("{} already has a row", Notation(chars)));
        }

        let mut found = report.finish(&self.files);
        let same =
            |a: &Diagnostic, b: &Diagnostic| (a.line(), a.message()) == (b.line(), b.message());
        let earlier: Vec<_> = self
            .diagnostics
            .iter()
            .filter(|&old| !found.iter().any(|new| same(old, new)))
            .cloned()
            .map(Diagnostic::strictly)
            .collect();
        found.extend(earlier);
        found.sort_by_key(|diagnostic| {
            (diagnostic.file().to_owned(), diagnostic.line(), diagnostic.column())
        });
        found
    }
}

/// Whether a valid `YYYY-MM-DD` is before today, in UTC.
fn has_passed(date: &str) -> bool {
    let parts: Vec<i64> = date.split('-').filter_map(|part| part.parse().ok()).collect();
    let [year, month, day] = parts[..] else { return false };
    // Counting years from March puts the leap day last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days_since_1970 =
        year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469;
    let today = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs() / 86_400);
    days_since_1970 < today.cast_signed()
}
