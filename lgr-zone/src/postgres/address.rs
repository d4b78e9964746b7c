//! Where and how to connect: a URL, with the `PG*` variables for what it leaves out.
//!
//! The names and their meanings are those of `libpq`. No error quotes a value, since a slip can put a
//! password in any place.

use std::{collections::BTreeMap, env, fmt::Write, fs, path::Path, time::Duration};

use percent_encoding::percent_decode_str;
use tokio_postgres::{Config, config::SslMode};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::{
    failure,
    tls::{self, Files},
};
use crate::Error;

const VARIABLES: [(&str, &str); 18] = [
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("port", "PGPORT"),
    ("dbname", "PGDATABASE"),
    ("user", "PGUSER"),
    ("password", "PGPASSWORD"),
    ("passfile", "PGPASSFILE"),
    ("service", "PGSERVICE"),
    ("options", "PGOPTIONS"),
    ("application_name", "PGAPPNAME"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslcert", "PGSSLCERT"),
    ("sslkey", "PGSSLKEY"),
];

const DEFAULTS: [(&str, &str); 4] = [
    ("application_name", "lgr"),
    ("connect_timeout", "10"),
    ("keepalives_idle", "30"),
    ("schema", "lgr"),
];

type Settings = BTreeMap<String, String>;

/// It has no `Debug`, for the password's sake.
pub struct Address {
    pub config: Config,
    pub tls: MakeRustlsConnect,
    pub schema: String,
}

fn unsuitable(cause: &str) -> Error {
    Error::Unsuitable(cause.into())
}

impl Address {
    pub fn new(url: &str) -> Result<Self, Error> {
        let mut settings = parse(url)?;
        settings.retain(|_, value| !value.is_empty());
        let variables =
            VARIABLES.into_iter().filter_map(|(name, it)| Some((name, env::var(it).ok()?)));
        let defaults = DEFAULTS.into_iter().map(|(name, value)| (name, value.into()));
        for (name, value) in variables.chain(defaults).filter(|(_, value)| !value.is_empty()) {
            settings.entry(name.into()).or_insert(value);
        }
        if settings.contains_key("service") {
            return Err(unsuitable("service files are not read; put the settings in the URL"));
        }
        let host =
            settings.get("host").or(settings.get("hostaddr")).cloned().unwrap_or_else(local_host);
        let is_local = host.split(',').all(|host| host.starts_with('/'));
        settings.insert("host".into(), host);

        let [schema, passfile, mode, root, cert, key] =
            ["schema", "passfile", "sslmode", "sslrootcert", "sslcert", "sslkey"]
                .map(|it| settings.remove(it));
        let schema = schema.filter(|name| name.len() <= 63 && !name.contains('\0'));
        let schema = schema.ok_or_else(|| unsuitable("the name of a schema may have 63 bytes"))?;
        let mode = if is_local { Some("disable") } else { mode.as_deref() };
        let (mode, tls) = tls::connector(mode, Files { root, cert, key })?;
        let mut config = config(&settings)?;
        if let Some(password) =
            config.get_password().map_or_else(|| stored_password(passfile, &settings), |_| None)
        {
            config.password(password);
        }
        config.ssl_mode(mode);
        Ok(Self { config, tls, schema })
    }

    /// The same with no TLS, if that is allowed.
    pub fn plain(&self) -> Option<Config> {
        let mut config = self.config.clone();
        config.ssl_mode(SslMode::Disable);
        (self.config.get_ssl_mode() == SslMode::Prefer).then_some(config)
    }

    /// How long connecting may take. The driver's own limit is for each host, and ends before the login.
    pub fn patience(&self) -> Option<Duration> {
        let hosts = u32::try_from(self.config.get_hosts().len()).ok()?;
        self.config.get_connect_timeout()?.checked_mul(hosts)
    }
}

/// `postgres://[user[:password]@][host[:port],...][/dbname][?name=value&...]`.
fn parse(url: &str) -> Result<Settings, Error> {
    let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (authority, dbname) = rest.split_once('/').unwrap_or((rest, ""));
    let (login, places) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    let (hosts, ports): (Vec<_>, Vec<_>) = places
        .split(',')
        .map(|place| {
            let (host, port) =
                place.rsplit_once(':').filter(|_| !place.ends_with(']')).unwrap_or((place, ""));
            (host.trim_matches(['[', ']']), port)
        })
        .unzip();
    let pairs: Option<Vec<_>> =
        query.split('&').filter(|it| !it.is_empty()).map(|it| it.split_once('=')).collect();
    let is_sound = |pairs: &Vec<(&str, &str)>| {
        !dbname.contains('@')
            && ports.iter().all(|port| port.is_empty() || port.parse::<u16>().is_ok())
            && pairs
                .iter()
                .all(|(name, _)| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_'))
    };
    let malformed = || {
        unsuitable(
            "the URL is malformed; write symbols in a name or a password with `%`, as `%2F` for `/`",
        )
    };
    let pairs = pairs.filter(is_sound).ok_or_else(malformed)?;
    let (hosts, ports) =
        (hosts.join(","), if ports.concat().is_empty() { String::new() } else { ports.join(",") });
    let named = [
        ("user", user),
        ("password", password),
        ("host", &hosts),
        ("port", &ports),
        ("dbname", dbname),
    ];
    let decode = |(name, value): (&str, &str)| {
        Ok((name.into(), percent_decode_str(value).decode_utf8().map_err(|_| malformed())?.into()))
    };
    named.into_iter().chain(pairs).map(decode).collect()
}

fn config(settings: &Settings) -> Result<Config, Error> {
    let mut text = String::new();
    for (name, value) in settings {
        let _ = write!(text, "{name}='{}' ", value.replace('\\', r"\\").replace('\'', r"\'"));
    }
    // These errors name the option at fault, and not its value.
    text.parse().map_err(|error| Error::Unsuitable(failure::causes(&error)))
}

fn local_host() -> String {
    let mut folders = ["/var/run/postgresql", "/tmp"].into_iter().filter(|_| cfg!(unix));
    let has_socket = |folder: &&str| {
        let mut files = fs::read_dir(folder).into_iter().flatten().flatten();
        files.any(|file| file.file_name().as_encoded_bytes().starts_with(b".s.PGSQL."))
    };
    folders.find(has_socket).unwrap_or("localhost").into()
}

/// The password from the first line of `~/.pgpass` that fits the first host. A file that others may
/// read is passed over.
fn stored_password(file: Option<String>, settings: &Settings) -> Option<String> {
    let path = file.map(Into::into).or_else(|| Some(env::home_dir()?.join(".pgpass")))?;
    let text = is_private(&path).then(|| fs::read_to_string(path).ok())??;
    let first = |name| {
        settings.get(name).and_then(|value| value.split(',').next()).filter(|it| !it.is_empty())
    };
    let user =
        first("user").map(String::from).or_else(|| env::var("USER").ok()).unwrap_or_default();
    let host = first("host").filter(|host| !host.starts_with('/')).unwrap_or("localhost");
    let wanted = [host, first("port").unwrap_or("5432"), first("dbname").unwrap_or(&user), &user];
    text.lines().map(fields).find_map(|mut fields| {
        let fits = fields.iter().zip(wanted).all(|(field, wanted)| field == "*" || field == wanted);
        (fits && fields.len() > wanted.len()).then(|| fields.swap_remove(wanted.len()))
    })
}

fn is_private(path: &Path) -> bool {
    #[cfg(unix)]
    #[expect(clippy::verbose_bit_mask, reason = "modes are read in octal")]
    return fs::metadata(path)
        .is_ok_and(|it| std::os::unix::fs::MetadataExt::mode(&it) & 0o077 == 0);
    #[cfg(not(unix))]
    path.exists()
}

/// The fields of a line, between colons that have no backslash.
fn fields(line: &str) -> Vec<String> {
    let (mut fields, mut field, mut chars) = (Vec::new(), String::new(), line.chars());
    while let Some(c) = chars.next() {
        match c {
            ':' => fields.push(std::mem::take(&mut field)),
            '\\' => field.extend(chars.next()),
            _ => field.push(c),
        }
    }
    fields.push(field);
    fields
}
