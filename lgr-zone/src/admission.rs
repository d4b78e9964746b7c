//! Decides whether a label may be registered, and with which bundle.

use lgr_tables::{Disposition, Member, Table};
use rusqlite::Connection;

use crate::{Error, Name, Options, Refusal, error::Stored, registration};

/// The most labels that one registration may allocate, its input label included.
pub const MAX_BUNDLE: usize = 4096;

/// Letters, digits and hyphens, with no hyphens where RFC 5890 section 2.3.1 reserves them.
fn is_ldh(label: &str) -> bool {
    label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && !label.starts_with('-')
        && !label.ends_with('-')
        && label.get(2..4) != Some("--")
}

/// Whether the table and the options allow this input label, whatever else is registered.
///
/// It judges the Unicode form: in ASCII form, capitals would pass for lower case.
pub(crate) fn vet(table: &Table, options: Options, name: &Name) -> Result<(), Refusal> {
    match table.check(&name.u_label) {
        _ if options.idn_only && name.u_label.is_ascii() => Err(Refusal::NotIdn),
        Ok(Disposition::Valid | Disposition::Allocatable | Disposition::Activated) => Ok(()),
        Ok(other) => Err(Refusal::Reserved(other)),
        Err(_) if is_ldh(&name.u_label) => Ok(()),
        Err(rejection) => Err(rejection.into()),
    }
}

/// The labels to store for an input label, which comes first.
fn bundle(table: &Table, options: Options, name: Name) -> Result<Vec<Name>, Refusal> {
    vet(table, options, &name)?;
    // An LDH label from outside the table has no variants of its own.
    let Ok(bundle) = table.bundle(&name.u_label) else { return Ok(vec![name]) };
    if options.policy == lgr_tables::Policy::Block {
        return Ok(vec![name]);
    }

    let members = bundle
        .allocated(options.policy, MAX_BUNDLE)
        .map_err(|_| Refusal::BundleTooLarge)?
        .filter(|member| !(options.idn_only && member.u_label.is_ascii()));
    let name = |Member { u_label, a_label, .. }| Name {
        u_label: u_label.to_string(),
        a_label: a_label.to_string(),
    };
    Ok(members.map(name).collect())
}

/// The labels that registering `label` now would store.
pub(crate) fn admit(
    db: &Connection,
    table: &Table,
    options: Options,
    label: &str,
) -> Result<Vec<Name>, Error> {
    let name = Name::parse(label).map_err(Refusal::from)?;
    if let Some(id) = registration::holder(db, &name).stored()? {
        return Err(Refusal::Taken(registration::input(db, id).stored()?).into());
    }
    let bundle = bundle(table, options, name)?;
    let labels: Vec<_> = bundle.iter().map(|name| &*name.u_label).collect();
    match registration::rival(db, table, &labels, None).stored()? {
        Some(id) => Err(Refusal::Blocked(registration::input(db, id).stored()?).into()),
        None => Ok(bundle),
    }
}
