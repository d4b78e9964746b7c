//! How a label stands for one applicant, and so whether it may be activated.

use std::sync::Arc;

use lgr_labels::rows::ZoneRow;
use lgr_tables::Policy;

use crate::{
    Error, Name, Refusal, Registration, Request,
    model::{name, registration::Id},
    view::{View, admit::refusal, bucket::Subject},
};

/// How a label stands for an applicant. Each [`Name`] is the primary label that decides it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It can be registered, which would store this.
    Available(Box<Registration>),
    /// It is stored for the applicant.
    Allocated(Name),
    /// The applicant can activate it.
    Allocatable(Name),
    /// It is stored for another entity.
    AllocatedToOther(Name),
    /// Only another entity can activate it, or register it in this TLD.
    OtherEntity(Name),
    /// Nobody can have it.
    Blocked(Name),
    /// It is in, or collides with, a set of colliding names that predate the rules.
    Exempted(Name),
    /// It cannot be registered, for a reason that is the same for everybody or because nobody was named.
    Refused(Refusal),
}

impl Standing {
    /// Whether the applicant can register or activate the label now.
    #[must_use]
    pub const fn is_open(&self) -> bool {
        matches!(self, Self::Available(_) | Self::Allocatable(_))
    }

    /// The standing of this label, as rows.
    #[must_use]
    pub fn rows(&self, label: &str) -> Vec<ZoneRow> {
        let (status, words, primary) = match self {
            Self::Available(registration) => return registration.available_rows(),
            Self::Refused(refusal) => return vec![refusal.row(label)],
            Self::Allocated(primary) => ("allocated", "yours, under", primary),
            Self::Allocatable(primary) => ("allocatable", "to you, under", primary),
            Self::AllocatedToOther(primary) => {
                ("allocated", "held by another entity, under", primary)
            }
            Self::OtherEntity(primary) => {
                ("other-entity", "held by another entity, under", primary)
            }
            Self::Blocked(primary) => ("blocked", "by the registration of", primary),
            Self::Exempted(primary) => ("exempted", "in a set with", primary),
        };
        vec![name::row(label, status, Some(primary), Some(format!("{words} {primary}")))]
    }
}

impl View<'_> {
    pub fn inquire(self, name: &str, request: Request<'_>) -> Result<Standing, Error> {
        let standing = self.subject(name).map_err(Error::from).and_then(|subject| {
            if request.is_anonymous() {
                self.admit(&subject, request).map(|draft| Standing::Available(draft.new.into()))
            } else {
                self.standing(&subject, request)
            }
        });
        Ok(refusal(standing)?.unwrap_or_else(Standing::Refused))
    }

    pub fn standing(self, subject: &Subject<'_>, request: Request<'_>) -> Result<Standing, Error> {
        let tld = self.tlds.get(subject.tld).map(Arc::as_ref);
        // An unknown table is an error, however the label stands.
        if let Some(name) = request.table {
            self.tables.offered(tld, name)?;
        }
        if let Some((id, _)) = self.holder(subject)? {
            let held = self.head(id)?;
            return Ok(match held.conflict {
                Some(_) => Standing::Exempted(held.input),
                None if held.is_held_by(request) => Standing::Allocated(held.input),
                None => Standing::AllocatedToOther(held.input),
            });
        }
        let refused = match refusal(self.primary_for(subject, request))? {
            Ok((id, _)) => return Ok(Standing::Allocatable(self.input(id)?)),
            Err(refused) if refused.primary().is_some() => refused,
            Err(_) => match refusal(self.admit(subject, request))? {
                Ok(draft) => return Ok(Standing::Available(draft.new.into())),
                Err(refused) => refused,
            },
        };
        Ok(match refused {
            Refusal::OtherEntity(primary) => Standing::OtherEntity(primary),
            Refusal::Exempted(other) => Standing::Exempted(other),
            Refusal::Blocked(primary) => Standing::Blocked(primary),
            other => return Err(other.into()),
        })
    }

    /// The registration to which the applicant could add a label that is not stored.
    fn primary_for(self, subject: &Subject<'_>, request: Request<'_>) -> Result<(Id, Name), Error> {
        self.heed_reserved(subject, &subject.in_dns)?;
        let name = Name::parse(subject.label).map_err(Refusal::from)?;
        if self.options.refuses_as_ascii(&name.u_label) {
            return Err(Refusal::NotIdn.into());
        }
        let ids = self.rivals(subject)?;
        let mut rivals: Vec<_> = self.heads(&ids)?.into_iter().zip(ids.iter().copied()).collect();
        if let Some((marked, _)) = rivals.iter().find(|(rival, _)| rival.conflict.is_some()) {
            return Err(Refusal::Exempted(marked.input.clone()).into());
        }
        // Even one's own second registration is in the way, since it may be transferred.
        rivals.retain(|(rival, _)| rival.input.tld_id() == subject.tld);
        // Another entity's comes first.
        rivals.sort_by_key(|(rival, _)| rival.is_held_by(request));
        let (first, id) = rivals.first().ok_or(Refusal::NotRegistered)?;
        let set = self.set_of(*id)?;
        let is_allocatable = ids.iter().all(|id| set.contains(id))
            && self.options.policy == Policy::OnRequest
            && self.is_allocatable(&name, &first.input, first.table.as_deref())?
            && (set[0] == *id || self.set_allows(&set, &name)?);
        match (is_allocatable, first.is_held_by(request)) {
            (true, true) => Ok((*id, name)),
            (true, false) => Err(Refusal::OtherEntity(first.input.clone()).into()),
            (false, _) => Err(Refusal::Blocked(first.input.clone()).into()),
        }
    }

    /// Adds a variant to the applicant's registration, and returns that.
    pub fn activate(self, subject: &Subject<'_>, request: Request<'_>) -> Result<Id, Error> {
        if self.options.policy != Policy::OnRequest {
            return Err(Refusal::NotOnRequest.into());
        } else if let Some((id, _)) = self.holder(subject)? {
            return Err(Refusal::Taken(self.input(id)?).into());
        }
        let (id, name) = self.primary_for(subject, request)?;
        self.insert_label(subject, id, &name, false)?;
        Ok(id)
    }
}
