//! The subcommands, one module each.

mod bench;
mod check;
mod collisions;
mod convert;
mod diff;
mod generate;
mod lint;
mod show;
mod tables;
mod variants;
mod zone;

use anyhow::Result;
use clap::CommandFactory;

use crate::{Answer, Cli, output, rows::Format};

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Variants(variants::Variants),
    Collisions(collisions::Collisions),
    Generate(generate::Generate),
    Diff(diff::Diff),
    Lint(lint::Lint),
    Show(show::Show),
    Convert(convert::Convert),
    /// List the bundled tables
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
    pub fn run(self, format: Format) -> Result<Answer> {
        match self {
            Self::Check(command) => command.run(format),
            Self::Variants(command) => command.run(format),
            Self::Collisions(command) => command.run(format),
            Self::Generate(command) => command.run(),
            Self::Diff(command) => command.run(format),
            Self::Lint(command) => command.run(format),
            Self::Show(command) => command.run(format),
            Self::Convert(command) => command.run(),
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

/// A run that found nothing cannot say that all is well if it could not read every line.
fn conclude(found: bool, unreadable: u64) -> Result<Answer> {
    anyhow::ensure!(
        found || unreadable == 0,
        "nothing was found, but not every line is a label as it stands: {unreadable} in doubt"
    );
    Ok(Answer::yes_if(!found))
}
