//! The subcommands, one module each.

mod bench;
mod check;
mod collisions;
mod combine;
mod convert;
mod diff;
mod generate;
mod harmonize;
mod imitations;
mod lint;
mod name;
mod review;
mod samples;
mod screen;
mod show;
mod subset;
mod tables;
mod variants;
mod zone;

use anyhow::Result;
use clap::CommandFactory;
use lgr_codegen::Ruleset;

use crate::{Answer, Cli, output, rows::Format};

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Name(name::Name),
    Variants(variants::Variants),
    Collisions(collisions::Collisions),
    Screen(screen::Screen),
    Imitations(imitations::Imitations),
    Generate(generate::Generate),
    Diff(diff::Diff),
    Lint(lint::Lint),
    Show(show::Show),
    Convert(convert::Convert),
    Samples(samples::Samples),
    Subset(subset::Subset),
    /// Merge tables into one that finds the collisions among all their labels
    #[command(after_help = "Example:\n  lgr merge tables/ --out common.xml")]
    Merge(combine::Merge),
    /// Write one table with the labels, variant types and dispositions of two
    #[command(after_help = "Example:\n  lgr union uk bg --out both.xml")]
    Union(combine::Pair),
    /// Write a table that accepts exactly the labels that two both accept
    #[command(after_help = "Example:\n  lgr intersect uk bg --out shared.xml")]
    Intersect(combine::Pair),
    /// Write a table with its reverse and transitive mappings added, as blocked
    #[command(after_help = "Example:\n  lgr populate draft.xml --out whole.xml")]
    Populate(combine::Populate),
    Harmonize(harmonize::Harmonize),
    Review(review::Review),
    /// List the bundled tables, and those in the folders of `LGR_TABLES`
    #[command(about = "List the bundled tables, and those in the folders of LGR_TABLES")]
    Tables,
    Bench(bench::Bench),
    Zone(zone::Zone),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lgr completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// Whether it writes a file of its own kind, and so no rows.
    const fn has_no_rows(&self) -> bool {
        use Command::{Completions, Convert, Generate, Intersect, Merge, Populate, Subset, Union};
        matches!(
            self,
            Generate(_)
                | Convert(_)
                | Subset(_)
                | Merge(_)
                | Union(_)
                | Intersect(_)
                | Populate(_)
                | Completions { .. }
        )
    }

    pub fn run(self, format: Option<Format>) -> Result<Answer> {
        if format.is_some() && self.has_no_rows() {
            output::notice(format_args!(
                "note: `--format` is ignored, as this command prints no rows"
            ));
        }
        let format = format.unwrap_or_default();
        match self {
            Self::Check(command) => command.run(format),
            Self::Name(command) => command.run(format),
            Self::Variants(command) => command.run(format),
            Self::Collisions(command) => command.run(format),
            Self::Screen(command) => command.run(format),
            Self::Imitations(command) => command.run(format),
            Self::Generate(command) => command.run(),
            Self::Diff(command) => command.run(format),
            Self::Lint(command) => command.run(format),
            Self::Show(command) => command.run(format),
            Self::Convert(command) => command.run(),
            Self::Samples(command) => command.run(format),
            Self::Subset(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Union(command) => command.run(Ruleset::union),
            Self::Intersect(command) => command.run(Ruleset::intersect),
            Self::Populate(command) => command.run(),
            Self::Harmonize(command) => command.run(format),
            Self::Review(command) => command.run(format),
            Self::Tables => tables::run(format),
            Self::Bench(command) => command.run(format),
            Self::Zone(command) => command.run(format),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "lgr", &mut script);
                output::deliver(&String::from_utf8(script)?, None).map(|()| Answer::Yes)
            }
        }
    }
}

/// A cause with its line, unless the label was an argument.
fn located(line: u64, cause: &str) -> String {
    if line == 0 { cause.into() } else { format!("line {line}: {cause}") }
}

/// A run that found nothing cannot say that all is well if it could not read every line.
fn conclude(found: bool, unreadable: u64) -> Result<Answer> {
    anyhow::ensure!(
        found || unreadable == 0,
        "nothing was found, but not every line is a label as it stands: {unreadable} in doubt"
    );
    Ok(Answer::yes_if(!found))
}
