//! `lgr zone`.

mod import;
mod rows;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use lgr_labels::rows::ZoneRow;
use lgr_zone::{Error, Options, Policy};

use self::{
    import::Import,
    rows::{check, report, show, write_bundle, write_findings},
};
use crate::{
    Answer, output,
    progress::Progress,
    rows::{Format, Rows},
    tables::TableOptions,
};

/// Keep a register that admits no look-alike, in a `SQLite` file
#[derive(clap::Args)]
#[command(
    about = "Keep a register that admits no look-alike, in a SQLite file",
    after_help = "\
Examples:
  lgr zone sap.db init --table sap-uk
  lgr zone sap.db register сор --owner 'Example Ltd'
  lgr zone sap.db check cop
  lgr zone sap.db upgrade --table new.xml --apply"
)]
pub struct Zone {
    /// The zone's file
    db: PathBuf,

    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make a new zone, with its own copy of a table
    Init {
        /// A bundled name or a path
        #[arg(long, value_name = "T")]
        table: PathBuf,
        /// Which members of a bundle go to the registrant; the rest are blocked
        #[arg(long, value_enum, default_value_t)]
        policy: PolicyName,
        /// Refuse plain ASCII labels
        #[arg(long)]
        idn_only: bool,
        #[command(flatten)]
        options: TableOptions,
    },
    /// Register a label with its bundle
    Register {
        /// A label in either form
        label: String,
        /// Who is to hold it
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        owner: String,
    },
    /// Say whether a label could be registered now
    Check {
        /// A label in either form
        label: String,
    },
    /// Show the registration that holds or blocks a label
    Show {
        /// A label in either form
        label: String,
    },
    /// Give a whole bundle a new owner
    Transfer {
        /// The input label or an allocated member
        label: String,
        /// Who is to hold it
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        owner: String,
    },
    /// Remove a whole bundle
    Release {
        /// The input label or an allocated member
        label: String,
    },
    /// Register a list in one transaction, with a row for each refusal
    Import(Import),
    /// Print every stored label, as TSV that `import` reads or as JSON
    Export,
    /// Show what another table would make invalid or colliding
    Upgrade {
        /// A bundled name or a path
        #[arg(long, value_name = "NEW")]
        table: PathBuf,
        /// Switch to it, keeping every registration and marking those in conflict
        #[arg(long)]
        apply: bool,
        #[command(flatten)]
        options: TableOptions,
    },
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum PolicyName {
    /// None
    #[default]
    Block,
    /// All
    Allocate,
    /// Those in a single script
    SameScript,
}

impl Zone {
    pub fn run(self, format: Format) -> Result<Answer> {
        self.action.run(&self.db, format).map_err(|error| match error.downcast::<Error>() {
            Ok(error) => anyhow!("{}: {error}", self.db.display()),
            Err(other) => other,
        })
    }
}

impl Action {
    fn run(self, path: &Path, format: Format) -> Result<Answer> {
        let open = || lgr_zone::Zone::open(path);
        match self {
            Self::Init { table, policy, idn_only, options } => {
                let policy = match policy {
                    PolicyName::Block => Policy::Block,
                    PolicyName::Allocate => Policy::Allocate,
                    PolicyName::SameScript => Policy::SameScript,
                };
                lgr_zone::Zone::create(
                    path,
                    &options.load(&table)?,
                    Options::default().policy(policy).idn_only(idn_only),
                )?;
                Ok(Answer::Yes)
            }
            Self::Register { label, owner } => {
                report(&label, open()?.register(&label, &owner), "registered", format)
            }
            Self::Transfer { label, owner } => {
                report(&label, open()?.transfer(&label, &owner), "registered", format)
            }
            Self::Release { label } => report(&label, open()?.release(&label), "released", format),
            Self::Show { label } => show(&label, &mut open()?, format),
            Self::Check { label } => check(&label, open()?.check(&label), format),
            Self::Import(import) => import.run(&mut open()?, format),
            Self::Export => {
                let mut rows = Rows::new(
                    if format == Format::Text { Format::Tsv } else { format },
                    &ZoneRow::COLUMNS[..6],
                );
                open()?
                    .export(|registration| write_bundle(&registration, "registered", &mut rows))?;
                rows.finish()?;
                Ok(Answer::Yes)
            }
            Self::Upgrade { table, apply, options } => {
                let (mut zone, ruleset) = (open()?, options.load(&table)?);
                let progress = Progress::spinner("testing every label");
                let findings =
                    if apply { zone.upgrade(&ruleset) } else { zone.preview_upgrade(&ruleset) }?;
                drop(progress);
                write_findings(&findings, format)?;
                let outcome = if apply {
                    "the zone now uses"
                } else {
                    "nothing has changed; `--apply` switches to"
                };
                output::notice(format_args!(
                    "{} findings; {outcome} `{}`",
                    findings.len(),
                    ruleset.table().name()
                ));
                Ok(Answer::yes_if(apply || findings.is_empty()))
            }
        }
    }
}
