//! The configuration of Unbound, such as `local-zone: "a.example." always_nxdomain`.

use super::Says;

/// The attributes whose value starts with a name.
const WITH_NAME: [&str; 2] = ["local-zone", "local-data"];
/// The attribute that names a `forward-zone` or a `stub-zone`.
const ZONE_NAME: &str = "name";

pub fn is_format(sample: &[&str]) -> bool {
    let has_name = |line: &&str| attribute(line).is_some_and(|(key, _)| WITH_NAME.contains(&key));
    sample.iter().any(has_name)
}

/// `None` for a line that is no attribute.
pub fn read(line: &str) -> Option<Says<'_>> {
    let (key, value) = attribute(line)?;
    let has_name = |key: &str| WITH_NAME.contains(&key) || key == ZONE_NAME;
    // In `https://a.example/` and `user:secret@a.example`, no space follows the colon.
    if !has_name(key) && !value.is_empty() && !value.starts_with([' ', '\t', '"']) {
        return None;
    }
    // A line may have any number of attributes.
    let words: Vec<_> =
        line.split([' ', '\t', '"', '\'', ':']).filter(|word| !word.is_empty()).collect();
    let names = words.windows(2).filter(|pair| has_name(pair[0])).map(|pair| pair[1]);
    Some(Says::rule(names.filter(|&name| name != ".").collect()))
}

/// The key and the value. The clause `server:` may stand in front of them.
fn attribute(line: &str) -> Option<(&str, &str)> {
    let after_clause = line.strip_prefix("server:").map(str::trim_start);
    let (key, value) =
        after_clause.filter(|rest| !rest.is_empty()).unwrap_or(line).split_once(':')?;
    key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-').then_some((key, value))
}
