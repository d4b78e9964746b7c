//! `lgr zone`.

mod import;
mod reserve;
mod rows;
mod tld;

use std::{path::PathBuf, time::Duration};

use anyhow::{Result, anyhow};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lgr::Tables;
use lgr_labels::rows::ZoneRow;
use lgr_tables::internal::POLICIES;
use lgr_zone::{Error, Finding, Location, Options, Policy, Registration, Request};

use self::{
    import::Import,
    reserve::{Reserve, unreserve},
    rows::{report, write_findings, write_row},
    tld::Tld,
};
use crate::{
    Answer, output,
    progress::Progress,
    rows::{Format, Rows},
    tables::{SetOptions, warning_of_look_alikes},
};

/// Keep a register that admits no look-alike, in `SQLite` or `PostgreSQL`
#[derive(clap::Args)]
#[command(
    about = "Keep a register that admits no look-alike, in SQLite or PostgreSQL",
    after_help = "\
Examples:
  lgr zone sap.db init --table sap-uk
  lgr zone sap.db register сор --owner 'Example Ltd'
  lgr zone sap.db check cop
  lgr zone tld.db init --table tables/ --name укр --policy on-request
  lgr zone tld.db import --existing --file tld.zone.gz
  lgr zone sap.db upgrade --table new.xml --apply
  lgr zone postgres://lgr@db.example/registry check cop"
)]
pub struct Zone {
    /// The zone's file, or its postgres:// URL
    db: PathBuf,

    /// How long to wait for another writer before giving up
    #[arg(long, global = true, value_name = "SECONDS", default_value = "3600", value_parser = seconds)]
    wait: Duration,

    #[command(subcommand)]
    action: Action,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

/// A label, and the entity that asks for it.
#[derive(clap::Args)]
struct Application {
    /// A label or a full name, in Unicode or xn-- form
    label: String,
    /// Who is to hold it; without this, the registrar counts as the holder
    #[arg(
        long,
        value_name = "NAME",
        allow_hyphen_values = true,
        required_unless_present = "registrar"
    )]
    owner: Option<String>,
    /// The registrar that sponsors it
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    registrar: Option<String>,
}

impl Application {
    fn get(&self) -> Request<'_> {
        Request::default().owner(self.owner.as_deref()).registrar(self.registrar.as_deref())
    }
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make a new zone, with its own copies of the tables
    Init {
        /// The tables: files, folders, or the names of bundled tables
        #[arg(long, value_name = "T", required = true, num_args = 1..)]
        table: Vec<PathBuf>,
        /// The zone's own name, such as укр; with it, full names are taken as well as labels
        #[arg(long, value_name = "TLD")]
        name: Option<String>,
        /// Which of a label's allocatable variants are registered with it; the rest are blocked
        #[arg(long, value_parser = policy_parser(), default_value_t)]
        policy: Policy,
        /// Refuse plain ASCII labels
        #[arg(long)]
        idn_only: bool,
        #[command(flatten)]
        options: SetOptions,
    },
    /// Name the zone, and add variant TLDs
    #[command(subcommand)]
    Tld(Tld),
    /// Register a label with its bundle
    Register {
        #[command(flatten)]
        request: Application,
        /// The table to register under; without this, the first table by name that allows the label
        #[arg(long, value_name = "NAME")]
        table: Option<String>,
    },
    /// Add an allocatable variant to its primary label's registration
    Activate(Application),
    /// Remove an activated variant
    Deactivate(Application),
    /// Say whether a label could be registered now, by anyone or by a given owner
    Check {
        /// A label or a full name, in Unicode or xn-- form
        label: String,
        /// Who asks
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        owner: Option<String>,
        /// Through which registrar
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        registrar: Option<String>,
        /// The table to register under
        #[arg(long, value_name = "NAME")]
        table: Option<String>,
    },
    /// Show the registration that holds or blocks a label
    Show {
        /// A label or a full name, in Unicode or xn-- form
        label: String,
        /// Print an RDAP domain object
        #[arg(long)]
        rdap: bool,
    },
    /// Give a whole bundle a new owner, a new registrar, or both
    Transfer {
        /// The input label or an allocated member
        label: String,
        /// Who is to hold it
        #[arg(
            long,
            value_name = "NAME",
            allow_hyphen_values = true,
            required_unless_present = "registrar"
        )]
        owner: Option<String>,
        /// Who is to sponsor it; an empty name removes the registrar
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        registrar: Option<String>,
    },
    /// Remove a whole bundle
    Release {
        /// The input label or an allocated member
        label: String,
    },
    /// Withhold labels in every TLD, with everything that collides with them
    Reserve(Reserve),
    /// End the reservation of labels
    Unreserve {
        /// Labels or full names, in Unicode or xn-- form
        #[arg(value_name = "LABEL", required = true)]
        labels: Vec<String>,
    },
    /// Register a list in one transaction, with a row for each refusal
    Import(Import),
    /// Print every stored and reserved label, as TSV that `import` reads or as JSON
    Export,
    /// Copy the zone to one new SQLite file, while writers go on
    #[expect(clippy::doc_markdown, reason = "this is the help")]
    Backup {
        /// The file to make; it must not exist
        file: PathBuf,
    },
    /// Test every stored label again, and exit 1 if there is a fault that the zone has not marked
    Verify,
    /// Show what other tables would make invalid or colliding
    Upgrade {
        /// All the tables that the zone is to have: files, folders, or the names of bundled tables
        #[arg(long, value_name = "NEW", required = true, num_args = 1..)]
        table: Vec<PathBuf>,
        /// Switch to the new tables; every registration is kept, and those that break the new rules are marked
        #[arg(long)]
        apply: bool,
        #[command(flatten)]
        options: SetOptions,
    },
}

/// Reads `--policy`, and lists its values in the help.
fn policy_parser() -> impl TypedValueParser<Value = Policy> {
    let described = |policy: Policy| {
        let help = match policy {
            Policy::Block => Some("None"),
            Policy::Allocate => Some("All"),
            Policy::SameScript => Some("Those in a single script"),
            Policy::OnRequest => Some("None at first; the holder activates them one by one"),
            _ => None,
        };
        PossibleValue::new(policy.as_str()).help(help)
    };
    PossibleValuesParser::new(POLICIES.map(described)).try_map(|name| name.parse())
}

impl Zone {
    pub fn run(self, format: Format) -> Result<Answer> {
        let path = Location::from(&self.db);
        self.act(format).map_err(|error| match error.downcast::<Error>() {
            Ok(error @ Error::Busy) => anyhow!("{path}: {error}; `--wait` sets it"),
            Ok(Error::Exists) if path.is_postgres() => {
                anyhow!(
                    "{path}: a zone exists already in that schema, or tables with the same names"
                )
            }
            Ok(error) => anyhow!("{path}: {error}"),
            Err(other) => other,
        })
    }

    fn act(self, format: Format) -> Result<Answer> {
        if let Action::Init { table, name, policy, idn_only, options } = self.action {
            let settings = Options::default().policy(policy).idn_only(idn_only);
            let tables = warning_of_look_alikes(options.open_all(&table)?);
            match name {
                Some(name) => lgr_zone::Zone::create_named(&self.db, tables, settings, &name),
                None => lgr_zone::Zone::create(&self.db, tables, settings),
            }?;
            return Ok(Answer::Yes);
        }
        self.action
            .run(&mut lgr_zone::Zone::open(Location::from(&self.db).wait(self.wait))?, format)
    }
}

impl Action {
    fn run(self, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
        let rows = |stored: Registration| stored.rows();
        let (label, result) = match &self {
            Self::Init { .. } => return Err(Error::Exists.into()),
            Self::Tld(tld) => return tld.run(zone, format),
            Self::Register { request: it, table } => {
                (&it.label, zone.register(&it.label, it.get().table(table.as_deref())).map(rows))
            }
            Self::Activate(it) => (&it.label, zone.activate(&it.label, it.get()).map(rows)),
            Self::Deactivate(it) => (&it.label, zone.deactivate(&it.label, it.get()).map(rows)),
            Self::Transfer { label, owner, registrar } => {
                let request =
                    Request::default().owner(owner.as_deref()).registrar(registrar.as_deref());
                (label, zone.transfer(label, request).map(|moved| moved.set_rows()))
            }
            Self::Release { label } => {
                (label, zone.release(label).map(|gone| gone.released_rows()))
            }
            Self::Show { label, rdap } => match zone.show(label) {
                Ok(found) if *rdap => {
                    let object = found.to_rdap(label);
                    return output::deliver(&format!("{object}\n"), None).map(|()| Answer::Yes);
                }
                found => (label, found.map(|found| found.rows_for(label))),
            },
            Self::Check { label, owner, registrar, table } => {
                let request =
                    Request::default().owner(owner.as_deref()).registrar(registrar.as_deref());
                let standing = zone.inquire(label, request.table(table.as_deref()))?;
                report(zone, label, Ok(standing.rows(label)), format)?;
                return Ok(Answer::yes_if(standing.is_open()));
            }
            Self::Reserve(reserve) => return reserve.run(zone, format),
            Self::Unreserve { labels } => return unreserve(zone, labels, format),
            Self::Import(import) => return import.run(zone, format),
            Self::Export => return export(zone, format),
            Self::Backup { file } => {
                return match zone.backup(file) {
                    Ok(()) => Ok(Answer::Yes),
                    Err(error @ (Error::Unreachable(_) | Error::Cancelled(_))) => Err(error.into()),
                    Err(error) => Err(anyhow!("{}: {error}", file.display())),
                };
            }
            Self::Verify => {
                let findings = testing(|| zone.verify(), format)?;
                output::notice(format_args!("{findings} findings that are not marked"));
                return Ok(Answer::yes_if(findings == 0));
            }
            Self::Upgrade { table, apply, options } => {
                return upgrade(
                    zone,
                    warning_of_look_alikes(options.open_all(table)?),
                    *apply,
                    format,
                );
            }
        };
        report(zone, label, result, format)
    }
}

fn export(zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
    let format = if format == Format::Text { Format::Tsv } else { format };
    let mut rows = Rows::new(format, ZoneRow::COLUMNS);
    zone.export_rows(|row| anyhow::Ok(write_row(&row, &mut rows)?))?;
    rows.finish()?;
    Ok(Answer::Yes)
}

fn upgrade(
    zone: &mut lgr_zone::Zone,
    tables: &Tables,
    apply: bool,
    format: Format,
) -> Result<Answer> {
    let set = tables.loaded();
    let names: Vec<_> =
        set.members().iter().chain(set.blocking()).map(|table| table.as_table().name()).collect();
    let old = zone.table_names()?;
    let retired: Vec<_> =
        old.iter().map(String::as_str).filter(|name| !names.contains(name)).collect();
    if old.len() > 1 && !retired.is_empty() {
        output::notice(format_args!("note: the new set leaves out `{}`", retired.join("`, `")));
    }
    let findings = testing(
        || if apply { zone.upgrade(tables) } else { zone.preview_upgrade(tables) },
        format,
    )?;
    let outcome =
        if apply { "the zone now uses" } else { "nothing has changed; `--apply` switches to" };
    output::notice(format_args!("{findings} findings; {outcome} `{}`", names.join("`, `")));
    Ok(Answer::yes_if(apply || findings == 0))
}

/// Runs a test of every label, writes its findings, and returns their number.
fn testing(test: impl FnOnce() -> Result<Vec<Finding>, Error>, format: Format) -> Result<usize> {
    let progress = Progress::spinner("testing every label");
    let findings = test()?;
    drop(progress);
    match write_findings(&findings, format) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(findings.len()),
    }
}
