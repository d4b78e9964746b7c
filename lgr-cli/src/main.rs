//! The `lgr` command.

mod advice;
mod commands;
mod entries;
mod input;
mod letters;
mod output;
mod progress;
mod rows;
mod tables;

use std::{io, process::ExitCode};

use clap::Parser;

/// Check IDN labels against Label Generation Rules (RFC 7940), and work on the rules themselves.
#[derive(Parser)]
#[command(name = "lgr", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// How to print rows [default: text]
    #[arg(long, global = true, value_enum, display_order = 100)]
    format: Option<rows::Format>,
}

const AFTER_HELP: &str = "\
TABLE is the name of a bundled table (see `lgr tables`), or the path of an XML or text table.
Any other name is looked for in the folders that LGR_TABLES lists, by file name and then by language.
A command that checks labels also takes a folder, and then uses all the tables in it.

Examples:
  lgr check uk київ xn--b1alf1j
  lgr name https://Київ.укр/ --table uk
  lgr variants cyrillic-ru сор
  lgr collisions sap-uk --file new.txt --against zone.txt
  lgr screen --watch brands.txt --file names.txt
  lgr check tables/ київ münchen
  lgr diff old.xml new.xml --labels zone.txt

Exit status: 0 all is well; 1 the answer is no; 2 the command could not run.";

/// What a command that ran has found.
#[derive(Clone, Copy)]
enum Answer {
    Yes,
    /// An invalid label, a collision, a difference, a lint error or a refusal.
    No,
}

impl Answer {
    const fn yes_if(all_is_well: bool) -> Self {
        if all_is_well { Self::Yes } else { Self::No }
    }
}

fn main() -> ExitCode {
    let Cli { command, format } = Cli::try_parse().unwrap_or_else(|error| {
        let message = error.to_string();
        if !error.use_stderr() || output::masked(&message) == message {
            error.exit();
        }
        output::to_stderr(message.trim_end());
        std::process::exit(error.exit_code())
    });
    match command.run(format) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            match (error.downcast_ref::<lgr_codegen::Error>(), error.downcast_ref()) {
                (Some(found), _) | (_, Some(lgr::Error::Table(found))) => output::to_stderr(found),
                _ => output::notice(format_args!("error: {error:#}")),
            }
            if let Some(lgr_labels::Error::Unclear { rows, .. }) = error.downcast_ref() {
                for row in rows {
                    output::notice(format_args!("  {row}"));
                }
            }
            ExitCode::from(2)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
