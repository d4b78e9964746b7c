//! One entry of a list of names, and the ways in which lists dress it up.

use std::borrow::Cow;

use lgr::internal::{
    host::{Syntax, host_as},
    spelling::{DOTS, is_label_like},
};

/// What feeds put in brackets so that nobody can click on it, and what each stands for.
const DEFANGED: [(&str, &str); 8] = [
    (".", "."),
    ("dot", "."),
    ("@", "@"),
    ("at", "@"),
    (":", ":"),
    ("/", "/"),
    ("//", "//"),
    ("://", "://"),
];
const BRACKETS: [(char, char); 3] = [('[', ']'), ('(', ')'), ('{', '}')];

/// Whether some lines may have a second word, or a defanged mark.
pub fn has_marks(lines: &[u8]) -> bool {
    memchr::memchr2(b' ', b'[', lines).is_some() || memchr::memchr2(b'(', b'{', lines).is_some()
}

/// Whether a raw line may start as a wildcard, a comment or `hxxp` does.
#[inline]
pub const fn starts_oddly(line: &str) -> bool {
    matches!(line.as_bytes(), [b'*' | b'.' | b'#' | b'/', ..] | [_, b'x' | b'X', b'x' | b'X', ..])
}

/// `hxxp://a[.]example` as `http://a.example`. Text that is not defanged comes back borrowed.
pub fn refanged(text: &str) -> Cow<'_, str> {
    let is_hxxp = text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("hxxp"))
        && text[4..].trim_start_matches(['s', 'S']).starts_with([':', '[', '(']);
    if !is_hxxp && !text.contains(BRACKETS.map(|(open, _)| open)) {
        return text.into();
    }
    let (mut plain, mut rest) =
        if is_hxxp { ("http".into(), &text[4..]) } else { (String::new(), text) };
    while let Some(next) = rest.chars().next() {
        let (meant, after) = in_brackets(rest).unwrap_or_else(|| rest.split_at(next.len_utf8()));
        plain.push_str(meant);
        rest = after;
    }
    if plain == text { text.into() } else { plain.into() }
}

/// What a defanged mark at the start of some text stands for, and the text after it.
fn in_brackets(text: &str) -> Option<(&str, &str)> {
    let (rest, close) =
        BRACKETS.iter().find_map(|&(open, close)| Some((text.strip_prefix(open)?, close)))?;
    DEFANGED.iter().find_map(|&(written, meant)| {
        let (inside, after) = rest.split_at_checked(written.len())?;
        inside.eq_ignore_ascii_case(written).then_some((meant, after.strip_prefix(close)?))
    })
}

/// The name that `*.name` or `.name` stands for.
pub fn under_wildcard(text: &str) -> Option<&str> {
    let name = text.strip_prefix("*.").or_else(|| text.strip_prefix('.'))?;
    Some(name).filter(|name| !name.is_empty() && !name.starts_with(['.', '/']))
}

/// An entry with neither its defanging nor its wildcard.
pub fn plain(text: &str) -> String {
    let text = refanged(text);
    under_wildcard(&text).unwrap_or(&text).into()
}

/// A URL up to its first byte that could not be decoded, if that is in its path and so harmless.
pub fn before_undecoded(text: &str) -> Option<&str> {
    let (start, rest) = text.split_once(char::REPLACEMENT_CHARACTER)?;
    let (_, after_scheme) = start.split_once("://")?;
    let is_in_path = after_scheme.trim_start_matches('/').contains(['/', '?', '#']);
    let may_go_on = start.contains(' ') || rest.contains([' ', '\t', ',', ';', '|']);
    (is_in_path && !may_go_on).then_some(start)
}

/// Whether text has only labels and dots. A label may have an underscore.
pub fn is_spelt_as_name(text: &str) -> bool {
    let is_label = |label: &str| is_label_like(&label.replace('_', "-"));
    text.strip_suffix(DOTS).unwrap_or(text).split(DOTS).all(is_label)
}

/// Whether a host has two labels or more, and is no number, date or IP address.
pub fn is_whole_name(host: &str) -> bool {
    let last = host.trim_end_matches(DOTS).rsplit_once(DOTS).map(|(_, last)| last);
    last.is_some_and(|last| last.starts_with(char::is_alphabetic)) && is_spelt_as_name(host)
}

/// Whether an entry is a [whole name](is_whole_name), or a URL or a mail address with one.
pub fn has_name(text: &str) -> bool {
    host_as(&plain(text), Some(Syntax::Url)).is_ok_and(|host| is_whole_name(&host))
}

/// Whether text is ASCII, and hides nothing else in an A-label or an escape.
pub fn is_plain_ascii(text: &str) -> bool {
    text.is_ascii() && !text.contains('%') && !text.to_ascii_lowercase().contains("xn--")
}
