//! Whether text is a label as it stands.

use icu_normalizer::uts46::Uts46Mapper;
use lgr_tables::to_u_label;

/// The full stops of RFC 3490 section 3.1.
pub const DOTS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];

/// The mapping step of UTS #46: case, width, NFC and ignorable characters.
#[must_use]
pub fn map(label: &str) -> String {
    let uts46 = Uts46Mapper::new();
    if uts46.map_normalize(label.chars()).eq(label.chars()) {
        return label.into();
    }
    // A disallowed character comes back as U+FFFD, which would hide what it was.
    let kept = label.chars().flat_map(|c| {
        let mapped: Vec<_> = uts46.map_normalize([c].into_iter()).collect();
        if mapped.contains(&char::REPLACEMENT_CHARACTER) { vec![c] } else { mapped }
    });
    icu_normalizer::ComposingNormalizer::new_nfc().normalize_iter(kept).collect()
}

/// Whether text is made of what labels are made of, in any case.
#[must_use]
pub fn is_label_like(text: &str) -> bool {
    let fits = |c: char| {
        if c.is_ascii() {
            c.is_ascii_alphanumeric() || c == '-'
        } else {
            !c.is_whitespace() && !c.is_control()
        }
    };
    !text.is_empty() && text.chars().all(fits)
}

/// Why text is not a label as it stands, if it is not. Such text would quietly collide with nothing.
///
/// A label need not be valid under any table to pass, and ASCII may be in either case.
#[must_use]
pub fn doubt(text: &str) -> Option<String> {
    if text.contains(DOTS) {
        return Some("a whole domain name; give `--origin`".into());
    } else if text.contains([',', ';', '\t', '"', '|']) {
        return Some("a row of a CSV or TSV file; give `--column`".into());
    }
    let label = match to_u_label(text) {
        Ok(label) => label,
        Err(rejection) => return Some(rejection.to_string()),
    };
    if !label.split('_').all(|part| part.is_empty() || is_label_like(part)) {
        return Some(
            "not a label as it stands: it has a space or a symbol, which `--map` does not remove"
                .into(),
        );
    }
    let mapped = (!label.is_ascii()).then(|| map(&label)).filter(|mapped| *mapped != *label)?;
    Some(if text.is_ascii() {
        format!("not an A-label: it decodes to `{label}`, where a label has `{mapped}`")
    } else {
        format!("not a label as it stands; `--map` reads it as `{mapped}`")
    })
}
