//! The filters of Adblock Plus and its like, such as `||a.example^$third-party`.

use lgr::spelling::DOTS;

use super::{Says, entry};

const TITLES: [&str; 3] = ["[adblock", "[adguard", "[ublock"];
/// These divide a rule about a part of a page from the sites that it holds on.
const COSMETIC: [&str; 6] = ["##", "#@", "#?#", "#$", "#%#", "$$"];

pub fn is_format(sample: &[&str]) -> bool {
    let is_host_rule = |line: &&str| line.trim_start_matches('@').starts_with("||");
    is_comment(sample[0]) || sample.iter().any(is_host_rule)
}

fn is_comment(line: &str) -> bool {
    let starts =
        |title: &&str| line.get(..title.len()).is_some_and(|it| it.eq_ignore_ascii_case(title));
    line.starts_with('!') || TITLES.iter().any(starts)
}

/// `None` for a line that is no filter.
pub fn read(line: &str) -> Option<Says<'_>> {
    if is_comment(line) {
        return Some(Says::Comment);
    }
    let rule = line.split_whitespace().next()?;
    if COSMETIC.iter().any(|mark| rule.contains(mark)) {
        return Some(Says::OtherRule);
    }
    // An exception, which starts with `@@`, names its host as any other rule does.
    let pattern = rule.strip_prefix("@@").unwrap_or(rule);
    let pattern = pattern.split_once('$').map_or(pattern, |(pattern, _options)| pattern);
    let is_filter = pattern.len() < rule.len()
        || pattern.contains(['|', '^', '*'])
        || pattern.starts_with(|c: char| c.is_ascii_punctuation() && !"#<\"".contains(c));
    if !is_filter {
        // `ads/banner` is a filter too, where `a.example/ads` and `сор` may be names.
        let start = line.split(['/', '?', '=']).next().unwrap_or(line);
        let is_fragment = line.ends_with('.') && !entry::has_name(line)
            || start.len() < line.len() && !start.contains(DOTS) && !line.contains([':', '@']);
        return is_fragment.then_some(Says::OtherRule);
    }
    Some(host(pattern).map_or(Says::OtherRule, |host| Says::Blocked(vec![host])))
}

/// The one host that a pattern starts with.
fn host(pattern: &str) -> Option<&str> {
    let is_anchored = pattern.starts_with("||");
    let rest = pattern.trim_start_matches('|');
    let rest = match rest.split_once("//") {
        Some((scheme, rest)) if !scheme.contains(['.', '/']) => rest,
        _ => rest,
    };
    let (host, end) = rest.split_at(rest.find(['^', '/', '|', ':', '?']).unwrap_or(rest.len()));
    // `||zip^` is a whole TLD, but `||ads` and `||ads.` are only how some hosts start.
    let is_whole_label =
        is_anchored && !end.is_empty() && entry::is_spelt_as_name(&entry::plain(host));
    let is_open = end.is_empty() && host.ends_with('.');
    let is_fragment = !is_anchored && host.starts_with(['-', '_']);
    (is_whole_label || entry::has_name(host) && !is_open && !is_fragment).then_some(host)
}
