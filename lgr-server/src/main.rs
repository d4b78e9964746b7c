//! The `lgr-server` command.

mod app;
mod catalog;
mod limits;
mod listen;
mod problem;
mod register;
mod routes;

use std::{io, net::SocketAddr, path::PathBuf, process::ExitCode, sync::Arc, time::Duration};

use anyhow::{Context, Result};
use clap::Parser;
use tracing_subscriber::{
    filter::{LevelFilter, Targets},
    prelude::*,
};

use self::{app::App, catalog::Sources, register::Register};

/// Serve Label Generation Rules, and a zone register, over HTTP
///
/// When ready it prints its URL. SIGHUP reloads the tables, and SIGTERM stops it.
#[derive(Parser)]
#[command(name = "lgr-server", version)]
struct Cli {
    #[command(flatten)]
    sources: Sources,

    /// A zone to serve, as `lgr zone DB init` makes it: a file or a postgres:// URL
    #[arg(long, value_name = "DB", requires = "token_file")]
    zone: Option<PathBuf>,

    /// A file with the bearer token that every zone route needs
    #[arg(long, value_name = "F", requires = "zone")]
    token_file: Option<PathBuf>,

    /// How long a change to the zone waits for another writer
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    wait: Duration,

    /// The most connections to a zone at a URL; half of them read and half write
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u16).range(2..))]
    connections: u16,

    /// The most estimated variants that /{set}/{tag}/{label}/variants lists
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = 1..=limits::OFFSET)]
    max_variants: i64,

    /// The address and port; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080", value_parser = address)]
    listen: SocketAddr,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?.min(lgr_zone::Zone::PATIENCE))
}

fn address(text: &str) -> Result<SocketAddr> {
    std::net::ToSocketAddrs::to_socket_addrs(text)?.next().context("it names no address")
}

fn run(cli: Cli) -> Result<()> {
    let register = cli
        .zone
        .zip(cli.token_file)
        .map(|(db, token)| Register::open(&db, &token, cli.wait, cli.connections))
        .transpose()?;
    let app = Arc::new(App::new(cli.sources, register, cli.max_variants.unsigned_abs())?);
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .thread_stack_size(lgr_codegen::internal::threads::STACK)
        .build()?;
    let outcome = runtime.block_on(listen::serve(cli.listen, Arc::clone(&app)));
    runtime.shutdown_background();
    outcome
}

/// A database's URL may be given in the wrong place, and a message may quote it.
fn masked(message: &str) -> String {
    lgr_zone::internal::without_passwords(message, std::env::args_os())
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if !error.use_stderr() => error.exit(),
        Err(error) => {
            eprint!("{}", masked(&error.to_string()));
            return ExitCode::from(2);
        }
    };
    let filter = std::env::var("RUST_LOG").ok().and_then(|text| text.parse().ok());
    let filter = filter.unwrap_or_else(|| Targets::new().with_default(LevelFilter::INFO));
    let log = tracing_subscriber::fmt::layer().with_writer(io::stderr).log_internal_errors(false);
    tracing_subscriber::registry().with(log).with(filter).init();
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{}", masked(&format!("{error:#}")));
            ExitCode::from(2)
        }
    }
}
