//! `lgr convert`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use lgr_codegen::{Dialect, Ruleset, internal::TextOptions};

use crate::{Answer, output, tables::TableOptions};

/// Write any table as RFC 7940 XML, as a text table or as a regular expression
///
/// Exits 2 if the result would accept other labels than the table, or a text table would lose a collision.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr convert zh-tw.txt --dialect rfc3743 --out zh-tw.xml
  lgr convert uk --to regex
  lgr convert uk --to list --url https://nic.example/uk.txt --policy https://nic.example/idn
  lgr convert de.xml --to canonical --lossy")]
pub struct Convert {
    /// A table's file, or the name of a bundled table
    #[arg(value_name = "FILE")]
    table: PathBuf,

    /// What to write
    #[arg(long, value_name = "FORM", default_value = "xml", ignore_case = true)]
    to: Form,

    /// Write a text table even if it loses rules or collisions, and list those in its comments
    #[arg(long)]
    lossy: bool,

    /// For a text table's header: where it is published
    #[arg(long, value_name = "URL")]
    url: Option<String>,

    /// For a text table's header: where the registry's policy is
    #[arg(long, value_name = "URL")]
    policy: Option<String>,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    options: TableOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// RFC 7940, which loses nothing
    Xml,
    /// One code point on each line, with no variants
    List,
    /// Each code point with its canonical form
    Canonical,
    /// Each code point with its preferred variants, and its others
    Rfc3743,
    /// One pattern for JavaScript, PCRE2, Java and Python
    Regex,
}

impl Convert {
    pub fn run(self) -> Result<Answer> {
        let is_text = !matches!(self.to, Form::Xml | Form::Regex);
        ensure!(
            is_text || self.url.is_none() && self.policy.is_none(),
            "`--url` and `--policy` are for a text table; give `--to list`, `canonical` or `rfc3743`"
        );
        if self.lossy && !is_text {
            output::notice(format_args!("note: `--lossy` is ignored, as this form loses nothing"));
        }
        let ruleset = self.options.load(&self.table)?;
        let text = match self.to {
            Form::Xml => ruleset.to_xml(),
            Form::List => self.text(&ruleset, Dialect::List)?,
            Form::Canonical => self.text(&ruleset, Dialect::Canonical)?,
            Form::Rfc3743 => self.text(&ruleset, Dialect::Rfc3743)?,
            Form::Regex => pattern(&ruleset)?,
        };
        output::deliver(&text, self.out.as_deref())?;
        Ok(Answer::Yes)
    }

    fn text(&self, ruleset: &Ruleset, dialect: Dialect) -> Result<String> {
        let (url, policy) = (self.url.clone(), self.policy.clone());
        let written = TextOptions { dialect, lossy: self.lossy, url, policy }.write(ruleset)?;
        for loss in &written.losses {
            output::notice(format_args!("warning: as text, {loss}"));
        }
        for note in &written.notes {
            output::notice(format_args!("note: {note}"));
        }
        Ok(written.text)
    }
}

fn pattern(ruleset: &Ruleset) -> Result<String> {
    let pattern = ruleset.to_regex()?;
    output::notice(format_args!(
        "note: the pattern is for labels in Unicode form; the rest of IDNA2008, such as the \
         limit on length, and the variants are left to the caller"
    ));
    Ok(pattern + "\n")
}
