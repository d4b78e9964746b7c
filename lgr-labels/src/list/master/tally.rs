//! How many owners a master file had of each class, and whether that can be trusted.

use std::ops::{Index, IndexMut};

use super::{
    names,
    zone::{Gives, Zone},
};
use crate::{Error, Setting};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// A label directly under the apex.
    Label,
    /// A name further down, which counts as the label that it lies below.
    Below,
    /// One of those that has name servers of its own.
    Delegated,
    /// One that seems to lack its final dot.
    Dotless,
    Apex,
    Service,
    Hash,
    Key,
    Outside,
}

impl Class {
    pub const ALL: [Self; 9] = [
        Self::Label,
        Self::Below,
        Self::Delegated,
        Self::Dotless,
        Self::Apex,
        Self::Service,
        Self::Hash,
        Self::Key,
        Self::Outside,
    ];
}

/// The number of different owners in each class.
#[derive(Default)]
pub struct Tally([u64; Class::ALL.len()]);

impl Index<Class> for Tally {
    type Output = u64;

    fn index(&self, class: Class) -> &u64 {
        &self.0[class as usize]
    }
}

impl IndexMut<Class> for Tally {
    fn index_mut(&mut self, class: Class) -> &mut u64 {
        &mut self.0[class as usize]
    }
}

/// What the reader saw that counts do not show.
#[derive(Default)]
pub struct Signs {
    /// The line and the name of the first owner in each class.
    pub firsts: [Option<(u64, String)>; Class::ALL.len()],
    /// Whether some owner is directly under the apex.
    pub has_child: bool,
    /// Whether the label that is named as the zone, such as `com.com`, is delegated.
    pub has_namesake: bool,
}

/// What to tell the user about a master file.
pub struct Account {
    pub note: String,
    pub warnings: Vec<String>,
}

pub const DOTLESS: &str = "this owner ends in the zone's own name, so it seems to lack its final \
                           dot; add the dots, or put `$ORIGIN .` above such names";

impl Tally {
    /// Fails where the labels are unlikely to be those that the user wants.
    pub fn account(&self, list: &str, zone: &Zone, signs: &Signs) -> Result<Account, Error> {
        if zone.gives == Gives::BlockedNames {
            let (names, left_out) = (self[Class::Label], self.left_out());
            let note = format!("read as a response policy zone; names taken: {names}{left_out}");
            return Ok(Account { note, warnings: Vec::new() });
        }
        let other_origin =
            |line, doubt| Error::at(list, line, doubt).settled_by(&[Setting::Origin]);
        let first = |class: Class| signs.firsts[class as usize].clone();
        let (apex, labels) = (names::show(&zone.apex), self[Class::Label]);
        let parent = |name: &str| name.split_once('.').map_or("", |(_, rest)| rest).to_owned();
        let mut warnings = Vec::new();

        // Addresses there are the namesake's glue, if there is one and they are few.
        if let Some((line, _)) = first(Class::Dotless)
            && (!signs.has_namesake || self[Class::Dotless] >= labels)
        {
            return Err(Error::at(list, line, DOTLESS));
        } else if labels == 0 {
            let (line, advice) =
                first(Class::Outside).map_or((1, String::new()), |(line, name)| {
                    (line, format!("; `--origin {}` would read `{name}`", parent(&name)))
                });
            return Err(other_origin(
                line,
                format!("no label is under `{apex}`{}{advice}", self.left_out()),
            ));
        }
        let deep =
            first(Class::Delegated).or_else(|| first(Class::Below).filter(|_| !signs.has_child));
        if let Some((line, name)) = deep.filter(|_| zone.gives != Gives::EveryName) {
            let parent = parent(&name);
            let delegated = self[Class::Delegated];
            let can_be_meant = signs.has_child || delegated == 0;
            let is_doubtful = !signs.has_child || delegated > labels;
            if is_doubtful && !(zone.is_given && can_be_meant) {
                let same =
                    if can_be_meant { format!(" or `--origin {apex}`") } else { String::new() };
                let doubt = format!(
                    "most names lie further down than the labels under `{apex}`, as `{name}` does; \
                     choose the level with `--origin {parent}`{same}"
                );
                return Err(other_origin(line, doubt));
            }
            warnings.push(format!(
                "names further down, such as `{name}` on line {line}, are not read as labels; \
                 `--origin {parent}` would read them"
            ));
        }
        if self[Class::Outside] > labels + self[Class::Below] {
            warnings.push(format!("most owners are outside `{apex}`; is that the right zone?"));
        }
        let taken: &[_] = match zone.gives {
            Gives::EveryName => &[(Class::Label, "at any level")],
            _ => &[(Class::Label, "at that level"), (Class::Below, "further down")],
        };
        let note = format!(
            "read as a DNS master file, for the labels under `{apex}`; owners taken: {}{}",
            self.list(taken),
            self.left_out()
        );
        Ok(Account { note, warnings })
    }

    fn left_out(&self) -> String {
        let list = self.list(&[
            (Class::Apex, "apex"),
            (Class::Service, "service or wildcard"),
            (Class::Hash, "NSEC3 hash"),
            (Class::Key, "transfer key"),
            (Class::Outside, "outside the zone"),
        ]);
        if list.is_empty() { list } else { format!("; left out: {list}") }
    }

    fn list(&self, classes: &[(Class, &str)]) -> String {
        let present = classes.iter().filter(|&&(class, _)| self[class] > 0);
        let counts = present.map(|&(class, name)| format!("{} {name}", self[class]));
        counts.collect::<Vec<_>>().join(", ")
    }
}
