//! Where and how to connect. Given the same URL and variables, this does as `psql` does, or refuses.
//!
//! The one difference is that, with no root certificate, it verifies against the system's.

mod handshake;
mod hosts;
mod identity;
mod passfile;
mod settings;
mod socket;
mod tls;
mod url;
mod usual;

use std::{path::PathBuf, sync::Arc, time::Duration};

use tokio_postgres::{
    Client, Config,
    config::{ChannelBinding, SslMode, SslNegotiation},
    error::SqlState,
};

use self::{
    handshake::{Offer, Progress},
    settings::{Settings, unusable},
    socket::SocketOptions,
    tls::Tls,
};
pub use self::{
    hosts::{Endpoint, Host},
    socket::Traffic,
};
use super::failure;
use crate::Error;

/// The kind of server that is wanted: `target_session_attrs`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Any,
    ReadWrite,
    ReadOnly,
    Primary,
    Standby,
    PreferStandby,
    /// No URL asks for this. It is for a reader that has met a standby.
    PreferWritable,
}

impl Target {
    /// Whether any server will do if none is of this kind.
    pub const fn is_a_preference(self) -> bool {
        matches!(self, Self::PreferStandby | Self::PreferWritable)
    }
}

const TARGETS: [(&str, Target); 6] = [
    ("any", Target::Any),
    ("read-write", Target::ReadWrite),
    ("read-only", Target::ReadOnly),
    ("primary", Target::Primary),
    ("standby", Target::Standby),
    ("prefer-standby", Target::PreferStandby),
];

/// It has no `Debug`, for the password's sake.
pub struct Address {
    pub schema: String,
    pub hosts: Vec<Host>,
    /// Whether the hosts are tried in a random order.
    pub is_shuffled: bool,
    pub target: Target,
    /// How long it may take to log in at one endpoint.
    pub patience: Option<Duration>,
    /// Who logs in, and to which database.
    login: Config,
    passfile: Option<PathBuf>,
    socket: SocketOptions,
    tls: Tls,
}

/// A connection that has logged in. A task of the runtime drives it.
pub struct Connection {
    pub client: Arc<Client>,
    pub traffic: Traffic,
}

/// Why an endpoint gave no connection.
pub enum Failure {
    /// Nobody is there, or the server is starting or stopping. Another endpoint may do.
    Absent(String),
    /// The server has all the connections that it allows.
    Crowded(Error),
    /// The server will not have us, or we will not have it.
    Refused(Error),
}

/// A failure, and whether the same without TLS could go better.
struct Attempt {
    failure: Failure,
    may_be_due_to_tls: bool,
}

impl Address {
    pub fn new(url: &str) -> Result<Self, Error> {
        let mut settings = Settings::new(url)?;
        let schema = settings.take("schema").unwrap_or_else(|| "lgr".into());
        if schema.len() > 63 {
            return Err(Error::Unsuitable("the name of a schema may have 63 bytes".into()));
        }
        let order =
            settings.choice("load_balance_hosts", &[("disable", false), ("random", true)])?;
        let passfile = settings.take("passfile").map(PathBuf::from);
        let address = Self {
            schema,
            hosts: Host::all(&mut settings)?,
            is_shuffled: order.unwrap_or(false),
            target: settings.choice("target_session_attrs", &TARGETS)?.unwrap_or(Target::Any),
            patience: settings.seconds("connect_timeout", 10)?,
            login: login(&mut settings)?,
            passfile: passfile.or_else(usual::password_file),
            socket: SocketOptions::new(&mut settings)?,
            tls: Tls::new(&mut settings)?,
        };
        settings.finish()?;
        Ok(address)
    }

    /// Logs in at one of a host's endpoints.
    pub async fn connect(&self, host: &Host, endpoint: &Endpoint) -> Result<Connection, Failure> {
        let mode = match endpoint {
            Endpoint::Tcp(_) => self.tls.mode(),
            Endpoint::Unix(_) => SslMode::Disable,
        };
        let with_tls = match self.attempt(host, endpoint, mode).await {
            Ok(connection) => return Ok(connection),
            Err(Attempt { failure, may_be_due_to_tls: true }) if mode == SslMode::Prefer => failure,
            Err(Attempt { failure, .. }) => return Err(failure),
        };
        let plain = self.attempt(host, endpoint, SslMode::Disable).await;
        plain.map_err(|plain| match (with_tls, plain.failure) {
            (
                Failure::Refused(Error::Unreachable(first)),
                Failure::Refused(Error::Unreachable(second)),
            ) if first != second => {
                Failure::Refused(Error::Unreachable(format!("{first}; without TLS: {second}")))
            }
            (_, second) => second,
        })
    }

    async fn attempt(
        &self,
        host: &Host,
        endpoint: &Endpoint,
        mode: SslMode,
    ) -> Result<Connection, Attempt> {
        let certain = |failure| Attempt { failure, may_be_due_to_tls: false };
        let handshake = (mode != SslMode::Disable).then(|| self.tls.handshake(&host.name));
        let handshake = handshake.transpose().map_err(Failure::Refused).map_err(certain)?;
        let socket = self.socket.open(endpoint).await.map_err(|error| match error.downcast() {
            Ok(own) => certain(Failure::Refused(own)),
            Err(error) => certain(Failure::Absent(format!("error connecting to server: {error}"))),
        })?;
        let traffic = socket.traffic.clone();

        let mut config = self.login_at(host);
        let mut progress = Progress::NotBegun;
        let offer = Offer { handshake, progress: &mut progress };
        match config.ssl_mode(mode).connect_raw(socket, offer).await {
            Ok((client, connection)) => {
                tokio::spawn(connection);
                Ok(Connection { client: client.into(), traffic })
            }
            Err(error) => {
                // This class of codes is for a login that is refused.
                let is_kept_out = error.code().is_some_and(|state| state.code().starts_with("28"));
                let may_be_due_to_tls = match progress {
                    Progress::NotBegun => false,
                    Progress::Failed => true,
                    Progress::Established => is_kept_out,
                };
                Err(Attempt { failure: Failure::of(&error), may_be_due_to_tls })
            }
        }
    }

    /// The login, with any password that is stored for this host.
    fn login_at(&self, host: &Host) -> Config {
        let mut config = self.login.clone();
        if let Some(path) = self.passfile.as_ref().filter(|_| config.get_password().is_none()) {
            let user = self.login.get_user().unwrap_or_default();
            let database = self.login.get_dbname().unwrap_or(user);
            let wanted = [host.name_for_password(), &host.port.to_string(), database, user];
            if let Some(password) = passfile::password(path, wanted) {
                config.password(password);
            }
        }
        config
    }
}

impl Failure {
    pub fn of(error: &tokio_postgres::Error) -> Self {
        let source = std::error::Error::source(error);
        let is_cut =
            error.is_closed() || source.is_some_and(<dyn std::error::Error>::is::<std::io::Error>);
        let cause = match error.as_db_error() {
            Some(reported) => reported.message().into(),
            None => failure::causes(error),
        };
        match error.code() {
            Some(&SqlState::CANNOT_CONNECT_NOW) => Self::Absent(cause),
            Some(&SqlState::TOO_MANY_CONNECTIONS) => Self::Crowded(Error::Unreachable(cause)),
            None if is_cut => Self::Absent(cause),
            _ => Self::Refused(Error::Unreachable(cause)),
        }
    }
}

/// Takes the parameters that the driver itself acts on.
fn login(settings: &mut Settings) -> Result<Config, Error> {
    const BINDINGS: [(&str, ChannelBinding); 3] = [
        ("disable", ChannelBinding::Disable),
        ("prefer", ChannelBinding::Prefer),
        ("require", ChannelBinding::Require),
    ];
    const NEGOTIATIONS: [(&str, SslNegotiation); 2] =
        [("postgres", SslNegotiation::Postgres), ("direct", SslNegotiation::Direct)];

    let mut config = Config::new();
    let user = settings.take("user").map_or_else(whoami::username, Ok);
    config.user(user.map_err(|_| unusable("user", "none is given, and the system has no name"))?);
    if let Some(password) = settings.take("password") {
        config.password(password);
    }
    if let Some(database) = settings.take("dbname") {
        config.dbname(database);
    }
    if let Some(options) = settings.take("options") {
        config.options(options);
    }
    let fallback_name = settings.take("fallback_application_name").unwrap_or_else(|| "lgr".into());
    config.application_name(settings.take("application_name").unwrap_or(fallback_name));
    if let Some(binding) = settings.choice("channel_binding", &BINDINGS)? {
        config.channel_binding(binding);
    }
    if let Some(negotiation) = settings.choice("sslnegotiation", &NEGOTIATIONS)? {
        config.ssl_negotiation(negotiation);
    }
    Ok(config)
}
