//! The configuration of dnsmasq, such as `address=/a.example/0.0.0.0`.

use super::{Says, entry};

/// The options whose value starts with names, each between two slashes.
const WITH_NAMES: [&str; 5] = ["address", "server", "local", "ipset", "nftset"];
/// The options that make a record. Their names are among values with commas between them.
const RECORDS: [&str; 2] = ["host-record", "cname"];

pub fn is_format(sample: &[&str]) -> bool {
    sample.iter().any(|line| matches!(read(line), Some(Says::Blocked(_))))
}

/// `None` for a line that is no option.
pub fn read(line: &str) -> Option<Says<'_>> {
    let (option, value) = line.split_once('=').unwrap_or((line, ""));
    let (option, value) = (option.trim().trim_start_matches("--"), value.trim().trim_matches('"'));
    let is_word = option.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    if !is_word || !line.contains(['=', '-']) || option.starts_with("xn--") {
        return None;
    }
    if RECORDS.contains(&option) {
        let names = value.split(',').map(str::trim).filter(|value| entry::has_name(value));
        return Some(Says::rule(names.collect()));
    }
    // `bounce=x@a.example` is a mail address.
    if value.contains('@') && entry::has_name(line) && !WITH_NAMES.contains(&option) {
        return None;
    }
    let Some(rest) = value.strip_prefix('/').filter(|_| WITH_NAMES.contains(&option)) else {
        return Some(Says::OtherRule);
    };
    let names = rest.rsplit_once('/').map_or(rest, |(names, _target)| names);
    // `#` stands for every name, and an empty one for those with no dot.
    Some(Says::rule(names.split('/').filter(|name| !matches!(*name, "" | "#")).collect()))
}
