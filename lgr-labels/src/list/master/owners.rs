//! What becomes of each record of a master file: a label, a fault, or a count.

use std::{borrow::Cow, io, mem};

use super::{
    found::{Collector, Found},
    kinds::Kind,
    names::{self, fold},
    policy,
    tally::{Class, Signs, Tally},
    zone::{Gives, Placed, Zone},
};
use crate::origin;

/// The owner of the records that are being read.
#[derive(Default)]
struct Owner {
    /// As written. It is empty once the same word would mean another name.
    word: Vec<u8>,
    /// `None` before the first record.
    class: Option<Class>,
    /// What it gives to the list. That is usually the label directly under the apex that it is or
    /// lies below.
    label: Vec<u8>,
    /// Whether that would be misread as part of a whole name, since a label has a dot or the like.
    is_misleading: bool,
    /// Its whole name, unless it is just that label.
    name: String,
    seems_dotless: bool,
    /// Whether a record has used it yet.
    is_used: bool,
}

pub struct Owners {
    pub zone: Zone,
    owner: Owner,
    last_key: Vec<u8>,
    found: Collector,
    signs: Signs,
}

impl Owners {
    pub fn new(zone: Zone) -> Self {
        let (owner, last_key, signs) = Default::default();
        Self { zone, owner, last_key, found: Collector::new(), signs }
    }

    pub fn set_origin(&mut self, word: &[u8]) -> Result<(), &'static str> {
        self.owner.word.clear();
        self.zone.set_origin(word)
    }

    /// Starts a record, which has the last owner unless it gives one.
    pub fn enter(&mut self, word: Option<&[u8]>) -> Result<(), &'static str> {
        let owner = &mut self.owner;
        let word = word.or_else(|| owner.class.is_none().then_some(b"@"));
        let Some(word) = word.filter(|&word| word != owner.word) else { return Ok(()) };
        let Placed { name, mut depth, mut seems_dotless } = self.zone.place(word)?;
        let gives = self.zone.gives;
        if gives == Gives::BlockedNames && mem::take(&mut seems_dotless) {
            // The policy zone's name is in it twice, and neither is part of the name that is meant.
            depth = depth.map(|depth| depth.saturating_sub(self.zone.apex.len()));
        }
        let (class, labels) = classify(&name, depth, gives);
        word.clone_into(&mut owner.word);
        owner.label.clear();
        for (index, label) in labels.iter().enumerate() {
            owner.label.extend((index > 0).then_some(b'.'));
            owner.label.extend_from_slice(label);
        }
        owner.is_misleading = gives != Gives::Labels
            && labels.iter().any(|label| !origin::is_alone(&String::from_utf8_lossy(label)));
        if class != Class::Label {
            owner.name = names::show(&name);
        }
        (owner.class, owner.seems_dotless, owner.is_used) = (Some(class), seems_dotless, false);
        Ok(())
    }

    /// Whether the owner seems to lack its dot, and a record of this type leaves no doubt of it.
    pub fn lacks_dot(&self, kind: Kind) -> bool {
        self.owner.seems_dotless && kind == Kind::Ns
    }

    /// Takes a record of the owner, and returns whether that gave the list an entry.
    pub fn record(&mut self, line: u64, first: &[u8], kind: Kind) -> io::Result<bool> {
        let Self { zone, owner, .. } = self;
        let class = owner.class.unwrap_or(Class::Apex);
        if kind == Kind::Hash {
            return self.found.owner(Class::Hash, &fold(&owner.label)).map(|()| false);
        } else if kind == Kind::Soa && matches!(class, Class::Label | Class::Below) {
            let apex = names::show(&zone.apex);
            return self.fault(line, first, &format!("another zone starts here, within `{apex}`"));
        }
        if kind == Kind::Ns && class == Class::Label {
            self.signs.has_namesake |=
                zone.apex.last().is_some_and(|last| last.eq_ignore_ascii_case(&owner.label));
        } else if kind == Kind::Ns && class == Class::Below && !self.owner.name.starts_with('_') {
            self.count(line, Class::Delegated)?;
        }
        if self.owner.is_used {
            return Ok(false);
        }
        self.owner.is_used = true;
        if self.owner.seems_dotless {
            self.count(line, Class::Dotless)?;
        }
        if class == Class::Label {
            self.signs.has_child = true;
        } else {
            self.count(line, class)?;
        }
        match class {
            Class::Label | Class::Below => self.label(line),
            Class::Outside => {
                let apex = names::show(&self.zone.apex);
                self.fault(line, first, &format!("not under the origin `{apex}`"))
            }
            _ => Ok(false),
        }
    }

    fn label(&mut self, line: u64) -> io::Result<bool> {
        let key = fold(&self.owner.label);
        if self.last_key == *key {
            return Ok(false);
        }
        key.as_ref().clone_into(&mut self.last_key);
        if self.owner.is_misleading {
            self.found.misleading(line, &self.owner.label)?;
            return Ok(true);
        }
        self.found.label(line, &self.owner.label, &key).map(|()| true)
    }

    fn count(&mut self, line: u64, class: Class) -> io::Result<()> {
        let name = &self.owner.name;
        self.signs.firsts[class as usize].get_or_insert_with(|| (line, name.clone()));
        let key = name.split('.').map(|label| fold(label.as_bytes()));
        self.found.owner(class, &key.collect::<Vec<_>>().join(&b'.'))
    }

    /// Counts the name of the key that signed a transfer.
    pub fn key(&mut self, word: &[u8]) -> io::Result<bool> {
        self.found.owner(Class::Key, word).map(|()| false)
    }

    pub fn fault(&mut self, line: u64, first: &[u8], cause: &str) -> io::Result<bool> {
        self.found.fault(line, first, cause).map(|()| true)
    }

    pub fn finish(self) -> io::Result<(Found, Tally, Zone, Signs)> {
        self.found.finish().map(|(found, tally)| (found, tally, self.zone, self.signs))
    }
}

/// An owner's class, and the labels that it gives. `depth` of them stand in front of the apex.
fn classify<'a, 'b>(
    name: &'a [Cow<'b, [u8]>],
    depth: Option<usize>,
    gives: Gives,
) -> (Class, &'a [Cow<'b, [u8]>]) {
    let without_wildcard = |labels: &'a [Cow<'b, [u8]>]| match labels {
        [first, rest @ ..] if **first == *b"*" => rest,
        _ => labels,
    };
    if gives == Gives::BlockedNames && depth != Some(0) {
        // Some feeds end their names in a dot by mistake, which puts them outside the zone.
        let blocked = without_wildcard(policy::blocked_name(&name[..depth.unwrap_or(name.len())]));
        return (if blocked.is_empty() { Class::Service } else { Class::Label }, blocked);
    }
    let Some(depth) = depth else { return (Class::Outside, &[]) };
    let Some(under_apex) = depth.checked_sub(1) else { return (Class::Apex, &[]) };
    let label = &name[under_apex..depth];
    match (&*name[under_apex], gives) {
        ([b'_', ..] | b"*", _) => (Class::Service, label),
        _ if depth == 1 => (Class::Label, label),
        (_, Gives::EveryName) => (Class::Below, without_wildcard(&name[..depth])),
        _ => (Class::Below, label),
    }
}
