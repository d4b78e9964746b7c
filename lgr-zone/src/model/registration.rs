//! A registration, and the forms that it is shown in.

use std::collections::HashSet;

use lgr_labels::rows::ZoneRow;
use lgr_tables::Policy;
use serde_json::json;

use crate::{
    Name, Request,
    model::{detail::Detail, name},
};

/// The id of a registration, or of a reservation. A later one is greater.
pub type Id = i64;

/// A primary label with its holder and the variants that are stored with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registration {
    /// The label that was asked for, which is the primary.
    pub input: Name,
    /// The variants allocated or activated with it, in code point order.
    pub members: Vec<Name>,
    /// Who holds them all. If this is empty, the registrar stands for the entity.
    pub owner: String,
    /// After an upgrade, or for an older name: why the current tables would refuse it.
    pub invalid: Option<String>,
    /// After an upgrade, or for an older name: the input label of a registration that it collides with.
    pub conflict: Option<Name>,
    /// The registrar that sponsors it.
    pub registrar: Option<String>,
    /// The table that it is registered under; none for a label that no table has accepted.
    pub table: Option<String>,
    /// Whether the conflict came with an import of older names.
    pub is_exempted: bool,
    /// The registrations of its set in the zone's other TLDs, oldest first. They have the same holder.
    pub elsewhere: Vec<Self>,
    /// The ASCII forms of the members that an import brought, and that the policy did not allocate.
    pub(crate) kept: HashSet<String>,
    pub(crate) policy: Policy,
}

impl Registration {
    pub(crate) fn is_held_by(&self, request: Request<'_>) -> bool {
        let (owner, registrar) = request.entity();
        // With no owner, the registrar stands for the entity, and may give its own name for that.
        let is_the_registrar = self.owner.is_empty() && registrar == Some(owner);
        self.registrar.as_deref() == registrar && (self.owner == owner || is_the_registrar)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &Name> {
        [&self.input].into_iter().chain(&self.members)
    }

    /// The stored name that a label or a full name means.
    fn stored(&self, label: &str) -> Option<&Name> {
        let label = match self.input.tld() {
            Some(tld) => tld.label_in(label)?,
            None => label,
        };
        let label = name::in_dns(label);
        self.names().find(|name| name.a_label.eq_ignore_ascii_case(&label))
    }

    /// Its marks in words, if it has any.
    #[must_use]
    pub fn marks(&self) -> Option<String> {
        self.detail().to_cell()
    }

    /// What the row of its primary label says of it.
    pub(crate) fn detail(&self) -> Detail {
        let conflict = self.conflict.as_ref().map(Name::to_string);
        Detail { invalid: self.invalid.clone(), conflict, ..Detail::default() }
    }

    /// A row for each label, the primary first.
    #[must_use]
    pub fn rows(&self) -> Vec<ZoneRow> {
        let row = |name: &Name| {
            let status = match name == &self.input {
                true if self.is_exempted => "exempted",
                true => "registered",
                false if self.policy == Policy::OnRequest => "activated",
                false => "allocated",
            };
            let mut row = name.row(status);
            row.owner = Some(self.owner.clone());
            row.registrar.clone_from(&self.registrar);
            row.input = Some(self.input.u_label.clone());
            row.table.clone_from(&self.table);
            // An import of this row then knows to keep it too.
            let is_kept = self.kept.contains(&name.a_label);
            row.detail = Detail { is_kept, ..self.detail() }.to_cell();
            row
        };
        self.names().map(row).collect()
    }

    /// Its [rows](Self::rows), and then those of its set in other TLDs.
    #[must_use]
    pub fn set_rows(&self) -> Vec<ZoneRow> {
        [self].into_iter().chain(&self.elsewhere).flat_map(Self::rows).collect()
    }

    /// Its [rows](Self::rows), and one more for a label that it only blocks.
    #[must_use]
    pub fn rows_for(&self, label: &str) -> Vec<ZoneRow> {
        let mut rows = self.rows();
        if self.stored(label).is_none() {
            rows.push(name::row(label, "blocked", Some(&self.input), None));
        }
        rows
    }

    /// Its [rows](Self::rows) once it is gone.
    #[must_use]
    pub fn released_rows(&self) -> Vec<ZoneRow> {
        let mut rows = self.rows();
        for row in &mut rows {
            row.status = "released".into();
        }
        rows
    }

    /// Its rows while it is only what registering would store.
    #[must_use]
    pub fn available_rows(&self) -> Vec<ZoneRow> {
        let mut rows = self.rows();
        for row in &mut rows {
            row.status = "available".into();
            row.owner = None;
            row.registrar = None;
        }
        rows
    }

    /// An RDAP domain object (RFC 9083 section 5.3) in JSON, for this label if it is stored here and
    /// otherwise for the primary. In a zone with no name, its names are bare labels.
    #[must_use]
    pub fn to_rdap(&self, label: &str) -> String {
        let own = self.stored(label).unwrap_or(&self.input);
        let describe =
            |name: &Name| json!({ "ldhName": name.to_ascii(), "unicodeName": name.to_unicode() });
        let variants = [self].into_iter().chain(&self.elsewhere).filter_map(|held| {
            let others: Vec<_> = held.names().filter(|&name| name != own).map(describe).collect();
            let is_conjoined = self.policy != Policy::OnRequest && held.input == self.input;
            let relation: &[&str] =
                if is_conjoined { &["registered", "conjoined"] } else { &["registered"] };
            let mut variants = json!({ "relation": relation, "variantNames": others });
            if let Some(table) = &held.table {
                variants["idnTable"] = json!(table);
            }
            (!others.is_empty()).then_some(variants)
        });
        let mut object = describe(own);
        object["objectClassName"] = json!("domain");
        object["variants"] = variants.collect();
        object.to_string()
    }
}
