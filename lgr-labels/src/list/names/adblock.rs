//! The filters of Adblock Plus and its like, such as `||a.example^$third-party`.

use lgr::internal::spelling::DOTS;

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
    let first_word = line.split_whitespace().next()?;
    if is_cosmetic(first_word) {
        return Some(Says::OtherRule);
    } else if !is_filter(first_word) {
        return is_fragment(line).then_some(Says::OtherRule);
    }
    // Joining two files may put two rules on a line.
    let words = line.split_whitespace().take_while(|word| !word.starts_with(['#', '!']));
    let mut hosts = Vec::new();
    for word in words {
        let mut rules = word.split("||");
        hosts.extend(rules.next().and_then(|rule| host(rule, false)));
        hosts.extend(rules.filter_map(|rule| host(rule, true)));
    }
    Some(Says::rule(hosts))
}

/// Only a list of sites may precede the mark. A URL can have the same characters.
fn is_cosmetic(rule: &str) -> bool {
    let sites = COSMETIC.iter().filter_map(|mark| rule.find(mark)).min().map(|at| &rule[..at]);
    sites.is_some_and(|sites| !sites.contains(['|', ':', '/']))
}

/// Whether a word has the syntax of a filter, and so is no plain name or URL.
fn is_filter(word: &str) -> bool {
    let starts_with_symbol =
        word.starts_with(|c: char| c.is_ascii_punctuation() && !"#<\"".contains(c));
    starts_with_symbol || word.contains(['|', '^', '*', '$'])
}

/// Whether a line with no syntax is a piece of a URL to search for, as `adframe` and `ads/top` are.
fn is_fragment(line: &str) -> bool {
    let start = line.split(['/', '?', '=']).next().unwrap_or(line);
    let is_word =
        entry::is_plain_ascii(line) && entry::is_spelt_as_name(line) && !line.contains('.');
    let is_open_ended = line.ends_with('.') && !entry::has_name(line);
    let is_path = start.len() < line.len() && !start.contains(DOTS) && !line.contains([':', '@']);
    is_word || is_open_ended || is_path
}

/// The host that a rule starts with, as far as it is spelt out. An anchored rule came after `||`.
fn host(rule: &str, is_anchored: bool) -> Option<&str> {
    // An exception, which starts with `@@`, names its host as any other rule does.
    let pattern = rule.trim_start_matches("@@").trim_start_matches('|');
    let pattern = pattern.split_once('$').map_or(pattern, |(pattern, _options)| pattern);
    let rest = match pattern.split_once("//") {
        Some((scheme, rest)) if !scheme.contains(['.', '/']) => rest,
        _ => pattern,
    };
    let authority = rest.split(['^', '/', '|', '?']).next().unwrap_or(rest);
    let host_and_port = authority.rsplit('@').next().unwrap_or(authority);
    let written = host_and_port.split(':').next().unwrap_or(host_and_port);
    let is_closed = written.len() < rest.len();

    // `||zip^` is a whole TLD, but `||ads` and `||ads.` are only how some hosts start.
    if is_anchored && is_closed && entry::is_spelt_as_name(&entry::plain(written)) {
        return Some(written);
    }
    let host = after_wildcards(written)?;
    let is_open = !is_closed && host.ends_with('.') || written.ends_with('*');
    let is_file = !is_anchored && host.starts_with(['-', '_']) && host.matches('.').count() < 2;
    let is_in_doubt = is_open || is_file;
    (entry::has_name(host) && !(is_in_doubt && entry::is_plain_ascii(host))).then_some(host)
}

/// The labels after the last that has a `*`, other than one at the very end.
fn after_wildcards(pattern: &str) -> Option<&str> {
    let pattern = pattern.trim_end_matches('*');
    match pattern.rsplit_once('*') {
        Some((_, rest)) => Some(rest.split_once('.')?.1),
        None => Some(pattern),
    }
}
