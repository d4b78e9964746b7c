//! Tables as plain text, to send to another process.

use lgr_codegen::{Ruleset, Set, Source};

use super::error::Error;

/// Each table's name and its XML.
pub type Texts = Vec<(String, String)>;

/// Whether it is a folder, its members, and the tables that only block.
pub type Parcel = (bool, Texts, Texts);

pub fn write(tables: &[Ruleset]) -> Texts {
    tables.iter().map(|table| (table.as_table().name().into(), table.to_xml())).collect()
}

pub fn read(members: Texts, blocking: Texts) -> Result<Set, Error> {
    let source = |(name, xml): (String, String)| {
        Source::bytes(&format!("{name}.xml"), xml).name(name).stored()
    };
    let members: Vec<_> = members.into_iter().map(source).collect();
    let blocking: Vec<_> = blocking.into_iter().map(source).collect();
    Ok(Set::load(&members, &blocking)?)
}
