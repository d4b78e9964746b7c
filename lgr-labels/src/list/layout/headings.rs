//! What the usual headings of a registry's sheets mean.

use lgr::internal::host::Syntax;

use crate::list::lines::trim;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Label,
    /// That of a domain, or of a person.
    Name,
    Owner,
    Registrar,
    Id,
    /// Surely neither labels nor owners.
    Other,
}

const WORDS: [(Heading, &str); 6] = [
    (
        Heading::Label,
        "label labels alabel ulabel domain domains domainname domainnames idn idns input fqdn sld \
        ldhname unicodename punycode dnl hostname домен домени домены мітка метка доменнеімя доменноеимя domäne domaine dominio",
    ),
    (Heading::Name, "name names назва имя імя"),
    (
        Heading::Owner,
        "owner owners ownername ownerid registrant registrants registrantname registrantid holder holders \
        holdername holderid domainowner domainholder applicant customer власник владелец реєстрант inhaber titulaire titular",
    ),
    (Heading::Registrar, "registrar registrarid registrarname sponsor реєстратор регистратор"),
    (Heading::Id, "id"),
    (
        Heading::Other,
        "no nr number row rank index roid domainid date created updated expires expiry status note notes \
        comment comments reason price language script table tld дата статус",
    ),
];

/// In a list of labels these would be labels, so they are headings only over whole names.
const ADDRESSES: &str = "url urls uri link links host hosts hostnames site website email emails mail emailaddress сайт \
     indicator indicators indicatorvalue ioc iocs iocvalue";

pub fn is_for_addresses(cell: &str) -> bool {
    !cell.contains('.') && ADDRESSES.split(' ').any(|known| known == plain(cell))
}

/// What a heading says that its column holds, where that is a URL or a mail address.
pub fn syntax(cell: &str) -> Option<Syntax> {
    let heading = plain(cell);
    let ends = |words: &[&str]| {
        words.iter().any(|it| {
            heading.ends_with(it) || heading.strip_suffix('s').is_some_and(|one| one.ends_with(it))
        })
    };
    if ends(&["url", "uri", "link", "site", "сайт"]) {
        Some(Syntax::Url)
    } else if ends(&["mail", "mailaddress", "mailbox", "sender", "recipient"]) {
        Some(Syntax::Mail)
    } else {
        None
    }
}

/// Ignores case, spaces and punctuation.
fn plain(text: &str) -> String {
    text.chars()
        .filter(|&c| c.is_alphanumeric() && c != '\u{2BC}')
        .flat_map(char::to_lowercase)
        .collect()
}

impl Heading {
    pub fn of(cell: &str) -> Option<Self> {
        // Anything with a dot inside is a name and no heading, and `do-main` is a label.
        let is_prefixed = cell.get(1..).is_some_and(|rest| rest.eq_ignore_ascii_case("-label"));
        if cell.trim_end_matches('.').contains('.')
            || cell.contains('-') && !is_prefixed && !cell.to_lowercase().ends_with("-name")
        {
            return None;
        }
        let word = plain(cell);
        WORDS
            .iter()
            .find(|(_, words)| words.split_whitespace().any(|known| known == word))
            .map(|entry| entry.0)
    }

    pub const fn names_labels(self) -> bool {
        matches!(self, Self::Label | Self::Name)
    }
}

/// The column with the heading that the user gave.
pub fn find(cells: &[String], heading: &str) -> Option<usize> {
    let loose = |text: &str| {
        trim(trim(text).trim_start_matches('#')).to_lowercase().replace(['_', '-', '\u{A0}'], " ")
    };
    let exact = cells.iter().position(|cell| cell == heading);
    exact.or_else(|| cells.iter().position(|cell| loose(cell) == loose(heading)))
}

/// The columns with one of these headings.
pub fn columns(cells: &[String], wanted: Heading) -> Vec<usize> {
    (0..cells.len()).filter(|&column| Heading::of(&cells[column]) == Some(wanted)).collect()
}
