//! Whether a certificate names a host.
//!
//! The rule is that of `libpq`, in "Client Verification of Server Certificates". OpenSSL's own
//! differs, in that it never finds an IP address in a Common Name.

use std::net::IpAddr;

use openssl::{nid::Nid, x509::X509Ref};

pub fn names(certificate: &X509Ref, host: &str) -> bool {
    let alternatives = certificate.subject_alt_names();
    let alternatives = || alternatives.iter().flatten();
    let names: Vec<_> = alternatives().filter_map(|name| name.dnsname()).collect();
    let addresses: Vec<_> = alternatives().filter_map(|name| name.ipaddress()).collect();

    let address = host.parse().ok().map(|address| match address {
        IpAddr::V4(address) => address.octets().to_vec(),
        IpAddr::V6(address) => address.octets().to_vec(),
    });
    if names.iter().any(|name| matches(name, host))
        || address.as_deref().is_some_and(|address| addresses.contains(&address))
    {
        return true;
    }

    // The Common Name counts only if there is no alternative name of the host's own kind.
    let has_own_kind = if address.is_some() { !addresses.is_empty() } else { !names.is_empty() };
    let common_name = certificate.subject_name().entries_by_nid(Nid::COMMONNAME).next();
    let common_name = common_name.and_then(|entry| str::from_utf8(entry.data().as_slice()).ok());
    !has_own_kind && common_name.is_some_and(|name| matches(name, host))
}

/// A `*` stands for one label, at the start.
fn matches(pattern: &str, host: &str) -> bool {
    match (pattern.strip_prefix("*."), host.split_once('.')) {
        (Some(wanted), Some((first, parent))) => {
            !first.is_empty() && !parent.is_empty() && parent.eq_ignore_ascii_case(wanted)
        }
        _ => pattern.eq_ignore_ascii_case(host),
    }
}
