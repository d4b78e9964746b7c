//! The words that stand between a record's owner and its data.

/// What a record's type means for a list of labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Soa,
    Ns,
    /// `A` or `AAAA`.
    Address,
    /// Another type whose data is one name.
    Alias,
    /// `RRSIG`, whose data starts with the type that it covers.
    Signature,
    /// `NSEC3`, whose owner is a hash.
    Hash,
    /// Part of a message and not of a zone, as `TSIG` is.
    Message,
    /// A type that can have no data.
    MayBeEmpty,
    Other,
}

/// The rest of IANA's registry of types, then the private ones of some servers and DNS hosts.
const OTHERS: &str = "\
    MX TXT SRV CAA DNSKEY CDS CDNSKEY NSEC3PARAM ZONEMD TLSA SVCB HTTPS NAPTR SSHFP SPF \
    A6 AFSDB AMTRELAY ATMA AVC BRID CERT CLA CSYNC DHCID DLV DOA DSYNC EID EUI48 EUI64 GID GPOS \
    HHIT HINFO HIP IPN IPSECKEY ISDN KEY KX L32 L64 LOC LP MB MD MF MG MINFO MR NID NIMLOC NINFO \
    NSAP NSAP-PTR NXT OPENPGPKEY PX RESINFO RKEY RP RT SIG SINK SMIMEA TA TALINK UID UINFO UNSPEC \
    URI WALLET WKS X25 \
    ALIAS ANAME LUA WINS WINSR WINS-R";

impl Kind {
    /// `None` if the word is no type.
    #[inline]
    pub fn of(word: &[u8]) -> Option<Self> {
        // Nearly every record of a registry's zone is one of these.
        if let b"NS" | b"ns" = word { Some(Self::Ns) } else { Self::look_up(word) }
    }

    fn look_up(word: &[u8]) -> Option<Self> {
        let mut buffer = [0; 10];
        let name = buffer.get_mut(..word.len())?;
        name.copy_from_slice(word);
        name.make_ascii_uppercase();
        Some(match &*name {
            b"SOA" => Self::Soa,
            b"NS" => Self::Ns,
            b"A" | b"AAAA" => Self::Address,
            b"CNAME" | b"DNAME" | b"PTR" => Self::Alias,
            b"RRSIG" => Self::Signature,
            b"NSEC3" => Self::Hash,
            b"TSIG" | b"TKEY" | b"OPT" => Self::Message,
            b"APL" | b"NULL" => Self::MayBeEmpty,
            b"DS" | b"NSEC" => Self::Other,
            name if OTHERS.split(' ').any(|other| other.as_bytes() == name) => Self::Other,
            name => Self::numbered(numbered(name, "TYPE")?),
        })
    }

    const fn numbered(number: u16) -> Self {
        match number {
            6 => Self::Soa,
            2 => Self::Ns,
            1 | 28 => Self::Address,
            5 | 12 | 39 => Self::Alias,
            46 => Self::Signature,
            50 => Self::Hash,
            41 | 249 | 250 => Self::Message,
            10 | 42 => Self::MayBeEmpty,
            _ => Self::Other,
        }
    }
}

/// The number in `TYPE6` or `CLASS1`: RFC 3597 section 5.
fn numbered(word: &[u8], prefix: &str) -> Option<u16> {
    let (start, digits) = word.split_at_checked(prefix.len())?;
    let is_generic = is_one_of(start, &[prefix]) && digits.iter().all(u8::is_ascii_digit);
    str::from_utf8(is_generic.then_some(digits)?).ok()?.parse().ok()
}

#[inline]
pub fn is_class(word: &[u8]) -> bool {
    match word {
        [a, b] => matches!(&[a, b].map(u8::to_ascii_uppercase), b"IN" | b"CH" | b"HS" | b"CS"),
        _ => is_one_of(word, &["ANY"]) || numbered(word, "CLASS").is_some(),
    }
}

/// Seconds, or numbers with units as in `1h30m`.
#[inline]
pub fn is_ttl(word: &[u8]) -> bool {
    let mut after_digit = false;
    word.iter().all(|byte| {
        let may_be_unit = std::mem::replace(&mut after_digit, byte.is_ascii_digit());
        after_digit || may_be_unit && b"smhdw".contains(&byte.to_ascii_lowercase())
    })
}

/// The time stamp that Windows gives a dynamic record, as in `[AGE:3634093]`.
pub fn is_age(word: &[u8]) -> bool {
    word.ends_with(b"]") && word.get(..4).is_some_and(|start| is_one_of(start, &["[AGE", "[AGI"]))
}

#[inline]
pub fn is_one_of(word: &[u8], names: &[&str]) -> bool {
    names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}
