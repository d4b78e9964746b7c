//! The parameters in a `postgres://` URL.

use percent_encoding::percent_decode_str;

use crate::Error;

/// Reads `postgres://[user[:password]@][host[:port],...][/dbname][?name=value&...]`.
///
/// The parameters are in order, and a later one overrides an earlier one of the same name.
pub fn parameters(url: &str) -> Result<Vec<(String, String)>, Error> {
    let rest = url.split_once("://").map_or(url, |(_scheme, rest)| rest);
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (authority, dbname) = rest.split_once('/').unwrap_or((rest, ""));
    let (login, places) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    let (hosts, ports): (Vec<_>, Vec<_>) = places.split(',').map(host_and_port).unzip();

    // These are the signs of a password with a `/` or a `?` in it.
    let is_port = |port: &&str| port.is_empty() || port.parse::<u16>().is_ok();
    if dbname.contains('@') || !ports.iter().all(is_port) {
        return Err(malformed());
    }
    let has_ports = ports.iter().any(|port| !port.is_empty());
    let ports = if has_ports { ports.join(",") } else { String::new() };
    let hosts = hosts.join(",");

    let mut pairs = vec![
        ("user", user),
        ("password", password),
        ("host", &hosts),
        ("port", &ports),
        ("dbname", dbname),
    ];
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').ok_or_else(malformed)?;
        if !name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_') {
            return Err(malformed());
        }
        pairs.push((name, value));
    }
    pairs.into_iter().map(|(name, value)| Ok((name.into(), decoded(value)?))).collect()
}

/// An IPv6 address stands in brackets.
fn host_and_port(place: &str) -> (&str, &str) {
    let parts = place.rsplit_once(':').filter(|_| !place.ends_with(']'));
    let (host, port) = parts.unwrap_or((place, ""));
    (host.trim_matches(['[', ']']), port)
}

fn decoded(value: &str) -> Result<String, Error> {
    let text = percent_decode_str(value).decode_utf8().map_err(|_| malformed())?;
    if text.contains('\0') { Err(malformed()) } else { Ok(text.into()) }
}

fn malformed() -> Error {
    let advice = "write symbols in a name or a password with `%`, as `%2F` for `/`";
    Error::Unsuitable(format!("the URL is malformed; {advice}"))
}
