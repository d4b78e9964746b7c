//! The parameters of a connection: those in the URL, and the `PG*` variables for the rest.
//!
//! The names and their meanings are those of `libpq`. Each is taken by the code that honours it,
//! and any that is left over is refused. No error quotes a value, since a slip can put a password
//! in any place.

use std::{collections::BTreeMap, env, fmt::Display, time::Duration};

use super::url;
use crate::Error;

const VARIABLES: [(&str, &str); 29] = [
    ("application_name", "PGAPPNAME"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("dbname", "PGDATABASE"),
    ("gssencmode", "PGGSSENCMODE"),
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS"),
    ("min_protocol_version", "PGMINPROTOCOLVERSION"),
    ("options", "PGOPTIONS"),
    ("passfile", "PGPASSFILE"),
    ("password", "PGPASSWORD"),
    ("port", "PGPORT"),
    ("require_auth", "PGREQUIREAUTH"),
    ("requirepeer", "PGREQUIREPEER"),
    ("service", "PGSERVICE"),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("sslcert", "PGSSLCERT"),
    ("sslcertmode", "PGSSLCERTMODE"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("sslkey", "PGSSLKEY"),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslsni", "PGSSLSNI"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("user", "PGUSER"),
];

/// `psql` refuses an empty value for these. It is most likely an unset shell variable, and the
/// default would be weaker than what was meant.
const NEVER_EMPTY: [&str; 4] = ["channel_binding", "gssencmode", "sslmode", "target_session_attrs"];

/// These change nothing here. Text is always sent as UTF-8, and Kerberos is never used.
const HARMLESS: [&str; 6] = [
    "client_encoding",
    "gssdelegation",
    "gsslib",
    "krbsrvname",
    "max_protocol_version",
    "sslcompression",
];

/// Those that can ask for what is not offered: each with the values that do not, and what to say.
const LIMITED: [(&str, &[&str], &str); 5] = [
    ("gssencmode", &["disable", "prefer"], "GSSAPI is not supported; use TLS"),
    ("min_protocol_version", &["3.0"], "only version 3.0 is supported"),
    ("replication", &["0", "false", "no", "off"], "a zone needs an ordinary connection"),
    ("require_auth", &[], "it is not supported; `channel_binding=require` insists on SCRAM"),
    ("service", &[], "service files are not read; put the settings in the URL"),
];

/// The parameters that have not been taken yet. None is empty.
pub struct Settings(BTreeMap<String, String>);

/// The error for a parameter, under both of its names.
pub fn unusable(name: &str, cause: impl Display) -> Error {
    Error::Unsuitable(match VARIABLES.iter().find(|(known, _)| *known == name) {
        Some((_, variable)) => format!("cannot use `{name}` (`{variable}`): {cause}"),
        None => format!("cannot use `{name}`: {cause}"),
    })
}

impl Settings {
    pub fn new(url: &str) -> Result<Self, Error> {
        let mut values: BTreeMap<_, _> = url::parameters(url)?.into_iter().map(renamed).collect();
        for name in NEVER_EMPTY {
            let variable = VARIABLES.iter().find(|(known, _)| *known == name);
            let is_empty = match values.get(name) {
                Some(value) => value.is_empty(),
                None => {
                    variable.and_then(|(_, it)| env::var_os(it)).is_some_and(|it| it.is_empty())
                }
            };
            if is_empty {
                return Err(unusable(name, "it is empty"));
            }
        }
        values.retain(|_, value| !value.is_empty());
        for (name, variable) in VARIABLES {
            let value = env::var_os(variable).filter(|value| !value.is_empty());
            if let Some(value) = value.filter(|_| !values.contains_key(name)) {
                let value = value.into_string().map_err(|_| unusable(name, "it is not UTF-8"))?;
                values.insert(name.into(), value);
            }
        }
        if env::var("PGREQUIRESSL").is_ok_and(|value| value.starts_with('1')) {
            values.entry("sslmode".into()).or_insert_with(|| "require".into());
        }
        Ok(Self(values))
    }

    pub fn take(&mut self, name: &str) -> Option<String> {
        self.0.remove(name)
    }

    /// The items of a list with commas, any of which may be empty.
    pub fn list(&mut self, name: &str) -> Vec<String> {
        self.take(name).iter().flat_map(|list| list.split(',')).map(String::from).collect()
    }

    /// What a parameter's word stands for.
    pub fn choice<T: Copy>(
        &mut self,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, Error> {
        let Some(given) = self.take(name) else { return Ok(None) };
        if let Some(&(_, meaning)) =
            choices.iter().find(|(word, _)| given.eq_ignore_ascii_case(word))
        {
            return Ok(Some(meaning));
        }
        let words: Vec<_> = choices.iter().map(|&(word, _)| word).collect();
        Err(unusable(name, format!("it is none of {}", words.join(", "))))
    }

    /// A number. As in `libpq`, one below zero counts as zero.
    pub fn number(&mut self, name: &str) -> Result<Option<u32>, Error> {
        let Some(text) = self.take(name) else { return Ok(None) };
        let number: i32 = text.trim().parse().map_err(|_| unusable(name, "it is not a number"))?;
        Ok(Some(number.try_into().unwrap_or(0)))
    }

    /// A number of seconds, where zero stands for none.
    pub fn seconds(&mut self, name: &str, default: u32) -> Result<Option<Duration>, Error> {
        let seconds = self.number(name)?.unwrap_or(default);
        Ok((seconds > 0).then(|| Duration::from_secs(seconds.into())))
    }

    /// Refuses whatever was not taken, unless it asks for nothing.
    pub fn finish(self) -> Result<(), Error> {
        for (name, value) in self.0.iter().filter(|(name, _)| !HARMLESS.contains(&name.as_str())) {
            match LIMITED.iter().find(|(known, ..)| known == name) {
                Some((_, allowed, _)) if allowed.contains(&value.to_lowercase().as_str()) => {}
                Some((.., cause)) => return Err(unusable(name, cause)),
                None => return Err(unusable(name, "no such parameter is supported")),
            }
        }
        Ok(())
    }
}

/// A parameter under its usual name.
fn renamed((name, value): (String, String)) -> (String, String) {
    let (name, value) = match (&*name, &*value) {
        ("ssl", "true") => ("sslmode", "require"),
        ("requiressl", value) if value.starts_with('1') => ("sslmode", "require"),
        ("requiressl", _) => ("sslmode", "prefer"),
        ("keepalives_retries", value) => ("keepalives_count", value),
        usual => usual,
    };
    (name.into(), value.into())
}
