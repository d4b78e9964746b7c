//! Where a zone is, and so which database keeps it.

use std::{
    ffi::OsString,
    fmt,
    path::{Path, PathBuf},
    time::Duration,
};

#[cfg(feature = "postgres")]
use crate::database::postgres::Postgres;
use crate::{
    Error,
    database::{
        backend::Backend,
        sqlite::{Sqlite, file},
    },
    rules::Charter,
};

/// Where a zone is, and how long its operations wait for a lock. A path converts to one.
///
/// So does a URL that starts with `postgres://` or `postgresql://`, and using one needs the feature
/// `postgres`. The `PG*` variables fill in what it leaves out. `?schema=NAME` names the zone's schema,
/// which is otherwise `lgr`. A zone blocks its thread, so asynchronous code must use `spawn_blocking`.
///
/// A location never displays a password.
#[derive(Clone)]
#[must_use]
pub struct Location {
    path: PathBuf,
    wait: Duration,
}

/// A large import holds the lock for minutes.
pub(crate) const PATIENCE: Duration = Duration::from_secs(3600);

impl<P: AsRef<Path>> From<P> for Location {
    fn from(path: P) -> Self {
        Self { path: path.as_ref().into(), wait: PATIENCE }
    }
}

impl Location {
    /// Makes operations fail with [`Error::Busy`] after this long, and not an hour.
    pub fn wait(self, wait: Duration) -> Self {
        Self { wait, ..self }
    }

    /// Whether it is in `PostgreSQL`, where several connections can write at once.
    #[must_use]
    pub fn is_postgres(&self) -> bool {
        let text = self.path.to_string_lossy();
        let scheme = text.split_once("://").map_or("", |(scheme, _)| scheme);
        ["postgres", "postgresql"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
    }

    pub(crate) fn connect(&self) -> Result<Box<dyn Backend>, Error> {
        if !self.is_postgres() {
            return Ok(Box::new(Sqlite::open(&self.path, self.wait)?));
        }
        #[cfg(not(feature = "postgres"))]
        return Err(Error::PostgresNotBuilt);
        #[cfg(feature = "postgres")]
        Ok(Box::new(Postgres::new(&self.path.to_string_lossy(), self.wait)?))
    }

    pub(crate) fn create(&self, charter: &Charter) -> Result<(), Error> {
        if !self.is_postgres() {
            return file::create(&self.path, |db| charter.write(db));
        }
        #[cfg(not(feature = "postgres"))]
        return Err(Error::PostgresNotBuilt);
        #[cfg(feature = "postgres")]
        Postgres::new(&self.path.to_string_lossy(), self.wait)?.create(charter)
    }
}

/// A message with no password in it from any URL among a program's arguments.
pub fn without_passwords(message: &str, arguments: impl IntoIterator<Item = OsString>) -> String {
    let mut message = message.to_owned();
    for argument in arguments {
        let argument = argument.to_string_lossy();
        let value = match argument.split_once('=') {
            Some((option, value)) if option.starts_with("--") => value,
            _ => &argument,
        };
        let is_secret =
            ["postgres", "password="].iter().any(|it| value.to_lowercase().contains(it));
        if is_secret {
            message = message.replace(value, &Location::from(value).to_string());
        }
    }
    message
}

/// A URL need not be well-formed, or one of ours, for its password to be left out.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.path.to_string_lossy();
        let Some((scheme, rest)) = text.split_once("://") else {
            return f.write_str(text.split_inclusive("password=").next().unwrap_or_default());
        };
        let (user, place) = match rest.rsplit_once('@') {
            // That `@` may be within a password among the parameters.
            Some((before, _)) if before.contains('?') => return write!(f, "{scheme}://…"),
            Some((before, place)) => {
                (format!("{}@", before.split(':').next().unwrap_or_default()), place)
            }
            None => (String::new(), rest),
        };
        let (place, query) = place.split_once('?').unwrap_or((place, ""));
        let is_port =
            |text: &str| text.split(['/', ',']).next().is_some_and(|it| it.parse::<u16>().is_ok());
        // With no `@`, what follows a colon may be a password and not a port.
        if place.rsplit(']').next().is_some_and(|end| !end.split(':').skip(1).all(is_port)) {
            return write!(f, "{scheme}://…");
        }
        write!(f, "{scheme}://{user}{place}")?;
        match query.split('&').rfind(|pair| pair.starts_with("schema=")) {
            Some(pair) => write!(f, "?{pair}"),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self}, {:?})", self.wait)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_password_is_shown() {
        for (text, shown) in [
            ("zones/a:b@c.db", "zones/a:b@c.db"),
            ("postgres://me:secret@[::1]:5432,b/db", "postgres://me@[::1]:5432,b/db"),
            ("postgres://me:s@e/c:ret@host/db", "postgres://me@host/db"),
            ("postgres://host/db?password=secret&schema=a", "postgres://host/db?schema=a"),
            ("postgres://host/db?password=a@secret", "postgres://…"),
            ("postgres://me:secret/db", "postgres://…"),
            ("jdbc:postgresql://host/db?password=secret", "jdbc:postgresql://host/db"),
            ("host=a password=secret", "host=a password="),
        ] {
            assert_eq!(Location::from(text).to_string(), shown);
            if text.contains("secret") {
                let arguments = [format!("--zone={text}").into()];
                assert_eq!(
                    without_passwords(&format!("'{text}'"), arguments),
                    format!("'{shown}'")
                );
            }
        }
    }
}
