//! Errors, warnings and notes, each with its place in a file.

use std::{fmt, ops::Range, path::Path, sync::Arc};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::model::Span;

/// The most findings of one severity that a run keeps. The rest are counted.
const KEPT: usize = 1000;
/// The longest line that is quoted whole, and the longest message, in bytes.
const QUOTED: usize = 1000;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// How the table was read.
    Note,
    /// Probably a mistake, though the table has a meaning.
    Warning,
    /// The table is wrong.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A finding about a table. It displays with the offending text underlined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    file: String,
    place: Option<Place>,
    /// A breach of a specification that has only one meaning. Reading warns, and `lint` fails.
    tolerated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    /// The line or, if that is too long, the part of it from the column on.
    text: String,
    whole_line: bool,
    underline: Range<usize>,
}

impl Diagnostic {
    pub(crate) fn about(severity: Severity, path: &Path, cause: impl fmt::Display) -> Self {
        Self {
            severity,
            message: printable(&cause.to_string()),
            file: printable(&path.to_string_lossy()),
            place: None,
            tolerated: false,
        }
    }

    /// How much it matters.
    #[must_use]
    pub const fn severity(&self) -> Severity {
        self.severity
    }

    /// The finding as `lint` reports it.
    #[cfg(feature = "tools")]
    pub(crate) fn strictly(self) -> Self {
        Self { severity: if self.tolerated { Severity::Error } else { self.severity }, ..self }
    }

    /// The cause, on one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file that it is about.
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line from 1, unless it is about the whole file.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column in code points from 1, unless it is about the whole file.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(place) = &self.place else {
            return write!(f, "{}: {}: {}", self.severity, self.file, self.message);
        };
        let level = match self.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut snippet = Snippet::source(&place.text)
            .line_start(place.line)
            .annotation(AnnotationKind::Primary.span(place.underline.clone()));
        if place.whole_line {
            snippet = snippet.path(&self.file);
        } else {
            group =
                group.element(Origin::path(&self.file).line(place.line).char_column(place.column));
        }
        f.write_str(&Renderer::plain().render(&[group.element(snippet)]))
    }
}

/// Why tables could not be compiled: every error that the run found.
///
/// `Debug` prints the same text as `Display`, so that `?` in a build script reads well.
#[derive(Clone)]
pub struct Error(pub(crate) Vec<Diagnostic>);

impl Error {
    pub(crate) fn about(path: &Path, cause: impl fmt::Display) -> Self {
        Self(vec![Diagnostic::about(Severity::Error, path, cause)])
    }

    /// The errors, in the order of their places.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<_> = self.0.iter().map(ToString::to_string).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// A decoded input file.
#[derive(Clone)]
pub(crate) struct File {
    pub name: String,
    pub text: Arc<str>,
}

/// Collects findings while a phase goes on.
#[derive(Clone, Default)]
pub(crate) struct Report {
    findings: Vec<(Span, Severity, String, bool)>,
    counts: [usize; 3],
    tolerated: usize,
}

impl Report {
    pub fn add(&mut self, severity: Severity, span: Span, message: impl AsRef<str>) {
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= KEPT {
            self.findings.push((span, severity, printable(message.as_ref()), false));
        }
    }

    pub fn error(&mut self, span: Span, message: impl AsRef<str>) {
        self.add(Severity::Error, span, message);
    }

    pub fn warn(&mut self, span: Span, message: impl AsRef<str>) {
        self.add(Severity::Warning, span, message);
    }

    /// Warns of a breach of a specification that has only one meaning. To `lint` it is an error.
    pub fn tolerate(&mut self, span: Span, message: impl AsRef<str>) {
        self.tolerated += 1;
        if self.tolerated <= KEPT {
            self.findings.push((span, Severity::Warning, printable(message.as_ref()), true));
        } else {
            self.warn(span, message);
        }
    }

    /// The value, or `None` after reporting the error.
    pub fn accept<T>(&mut self, span: Span, result: Result<T, String>) -> Option<T> {
        result.map_err(|message| self.error(span, message)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.counts[Severity::Error as usize] > 0
    }

    /// Resolves spans to lines, in one pass over each file.
    pub fn finish(mut self, files: &[File]) -> Vec<Diagnostic> {
        self.findings.sort();
        self.findings.dedup();
        for severity in [Severity::Warning, Severity::Error] {
            if let more @ 1.. = self.counts[severity as usize].saturating_sub(KEPT) {
                self.findings.push((
                    Span::FILE,
                    severity,
                    format!("{more} more are not shown"),
                    false,
                ));
            }
        }
        let mut cursors = vec![Cursor::default(); files.len()];
        let resolve = |(span, severity, message, tolerated): (Span, _, _, _)| {
            let file = &files[span.file];
            let place = (span != Span::FILE).then(|| cursors[span.file].place(&file.text, span));
            Diagnostic { severity, message, file: printable(&file.name), place, tolerated }
        };
        self.findings.into_iter().map(resolve).collect()
    }
}

/// A position that only moves forward. Lines and columns count from 0.
#[derive(Clone, Default)]
struct Cursor {
    offset: usize,
    line: usize,
    column: usize,
    line_start: usize,
}

impl Cursor {
    fn place(&mut self, text: &str, span: Span) -> Place {
        let start = floor(text, span.start);
        for (index, c) in text[self.offset..start].char_indices() {
            self.column += 1;
            if c == '\n' {
                (self.line, self.column) = (self.line + 1, 0);
                self.line_start = self.offset + index + 1;
            }
        }
        self.offset = start;

        let whole_line = start - self.line_start < QUOTED;
        let rest = text[start..floor(text, start + QUOTED)].split('\n').next().unwrap_or_default();
        let (marked, after) = rest.split_at(floor(rest, span.end.saturating_sub(start)));
        let before = if whole_line { &text[self.line_start..start] } else { "" };
        let [before, marked, after] = [before, marked, after]
            .map(|part| part.replace(|c| c != '\t' && is_unprintable(c), "\u{FFFD}"));
        Place {
            line: self.line + 1,
            column: self.column + 1,
            underline: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
            whole_line,
        }
    }
}

/// The last character boundary at or before `index`.
fn floor(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&index| text.is_char_boundary(index)).unwrap_or(0)
}

/// Whether a character could disturb the terminal or the text around it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Text from a table, made safe and short enough for one line of a message.
pub(crate) fn printable(text: &str) -> String {
    let kept = &text[..floor(text, QUOTED)];
    let mut out = String::new();
    for c in kept.chars() {
        if is_unprintable(c) {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    if kept.len() < text.len() {
        out.push('…');
    }
    out
}
