//! Unicode's cases for UTS #46, and the protocol's own for IDNA2008.

use lgr::{Domain, Profile};
use lgr_fixtures::shared;

/// `None` for a lone surrogate, which no `str` can hold.
fn unescape(cell: &str) -> Option<String> {
    let mut parts = cell.trim_matches([' ', '\t']).trim_matches('"').split('\\');
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (hex, rest) = match part.strip_prefix("x{") {
            Some(braced) => braced.split_once('}').unwrap(),
            None => part[1..].split_at(4),
        };
        text.push(char::from_u32(u32::from_str_radix(hex, 16).unwrap())?);
        text.push_str(rest);
    }
    Some(text)
}

/// Whether a name's only fault in length is its final dot, which is allowed here.
fn fits(ascii: &str) -> bool {
    let name = ascii.strip_suffix('.').unwrap_or(ascii);
    name.len() <= 253 && name.split('.').all(|label| (1..=63).contains(&label.len()))
}

#[lgr_fixtures::needs_shared]
#[test]
fn every_case_of_uts_46() {
    let Some(lines) = shared::lines("vectors/IdnaTestV2-half.txt") else { return };
    let mut cases = 0;
    for line in lines.iter().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let cells: Vec<_> = line.split(';').collect();
        let first_of = |columns: &[usize]| {
            columns.iter().map(|&column| cells[column]).find(|cell| !cell.trim().is_empty())
        };
        let [source, unicode, ascii] = [&[0][..], &[1, 0], &[3, 1, 0]]
            .map(|columns| unescape(first_of(columns).unwrap_or_default()));
        let Some(source) = source else { continue };
        let codes = first_of(&[4, 2]).unwrap_or_default().split([' ', '[', ']', ',']);
        let has_only = |ignored: &str| codes.clone().all(|code| ignored.contains(code));
        let ascii = ascii.unwrap();
        let is_forbidden = |c: char| c.is_ascii_control() || " #%/:<>?@[\\]^|".contains(c);
        for (profile, is_valid) in [
            (Profile::Lookup, has_only("A4_1 A4_2") && fits(&ascii)),
            (
                Profile::Url,
                has_only("A4_1 A4_2 V2 V3 U1")
                    && !ascii.is_empty()
                    && !ascii.contains(is_forbidden),
            ),
        ] {
            let found = Domain::new(&source, profile).ok();
            let found = found.map(|name| (name.as_ascii().to_owned(), name.to_unicode()));
            let expected = is_valid.then(|| (ascii.clone(), unicode.clone().unwrap()));
            assert_eq!(found, expected, "{profile}: {line}");
        }
        cases += 1;
    }
    assert!(cases > 3000);
}

#[lgr_fixtures::needs_shared]
#[test]
fn the_cases_of_idna2008() {
    let Some(rows) = shared::rows("vectors/idna2008.tsv") else { return };
    for row in rows.iter().filter(|row| !row[0].contains('.')) {
        assert_eq!(Domain::new(&row[0], Profile::Registration).is_ok(), row[1] == "ok", "{row:?}");
    }
}
