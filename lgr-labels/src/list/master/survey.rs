//! A first look at a file: whether it is a master file, and of which zone.
//!
//! The SOA record may stand anywhere, and the records above it cannot be placed without it.

use super::{
    entries::{Entry, UNCLOSED},
    kinds::{Kind, is_one_of},
    names::{self, Name},
    policy::{self, Likelihood},
    transfer::Sign,
    zone::{Gives, Zone},
};
use crate::{
    Error, Options, Origin, Setting,
    list::{
        SAMPLE,
        lines::{self, Lines},
    },
};

/// How many entries are searched for the SOA record when the apex is given, and how many lines
/// for the signs of a policy zone.
const PATIENCE: usize = 1000;

#[derive(Default)]
struct Survey {
    /// The origin at the top of the file, and where the search has come to.
    first_origin: Option<Name>,
    origin: Option<Name>,
    /// The first origin, other than the root, that a record stood under.
    used_origin: Option<Name>,
    /// The last owner: its line, its word, and the origin there.
    owner: Option<(u64, Vec<u8>, Option<Name>)>,
    has_soa: bool,
}

/// Reads as far as it must. Gives `None` for a file of another kind.
pub fn survey(lines: &mut Lines<'_>, options: &Options) -> Result<Option<Zone>, Error> {
    if options.column.is_some() {
        return Ok(None);
    }
    let head = if options.names { lines.head(PATIENCE)? } else { Vec::new() };
    let name_of = |origin: &Origin| -> Name {
        origin.labels().iter().map(|label| label.as_bytes().to_vec().into()).collect()
    };
    let given = options.origin.as_ref().map(name_of);
    let origin = options.either(|options| &options.origin).map(name_of);
    let mut survey = Survey { first_origin: origin.clone(), origin, ..Survey::default() };
    let (mut entry, mut entries) = (Entry::default(), 0);
    let (mut is_master, mut flaw) = (false, None);
    let patience = if given.is_some() { PATIENCE } else { usize::MAX };

    while !survey.has_soa
        && entries < if is_master { patience } else { SAMPLE }
        && let Some(line) = lines.next()?
    {
        let (number, text) = (line.number, line.text.as_bytes());
        if number <= options.skip.unwrap_or(0) as u64
            || !entry.is_open() && lines::is_comment(&line.text)
        {
            continue;
        } else if let Err(cause) = entry.feed(number, text) {
            flaw = flaw.or(Some((entry.first_line, cause)));
            (entry, entries) = (Entry::default(), entries + 1);
        } else if entry.is_open() {
        } else if entry.words().next().is_some() {
            is_master |= shows_master(&entry, entries == 0);
            entries += 1;
            flaw = flaw.or(survey.note(&entry, is_master).err().map(|cause| (number, cause)));
        } else if entries == 0 {
            is_master |= Sign::of(text).is_some();
            if let Some(name) = windows_zone(&line.text).filter(|_| given.is_none()) {
                survey.first_origin = Some(name_of(&name));
                survey.origin.clone_from(&survey.first_origin);
            }
        }
        if is_master {
            // A zone file is read whole, however long that takes.
            lines.horizon = None;
        }
    }
    if entry.is_open() {
        is_master |= shows_master(&entry, entries == 0);
        flaw = flaw.or(Some((entry.first_line, UNCLOSED)));
    }
    let stop = |(line, cause)| Error::at(&lines.blocks.name, line, cause);
    if !is_master {
        return Ok(None);
    } else if let Some(flaw) = flaw {
        return Err(stop(flaw));
    }
    let zone = survey.conclude(given);
    // A policy zone need not say what it is called, since its own name is no part of those in it.
    let policy_zone = Zone { gives: Gives::BlockedNames, ..zone.clone().unwrap_or_default() };
    let head = head.get(options.skip.unwrap_or(0)..).unwrap_or_default();
    let likelihood =
        if options.names { policy::likelihood(head, policy_zone.clone()) } else { Likelihood::No };
    let is_unsure = matches!(likelihood, Likelihood::Likely | Likelihood::Unlikely);
    if matches!(likelihood, Likelihood::Likely | Likelihood::Yes) {
        return Ok(Some(Zone { is_unsure, ..policy_zone }));
    }
    let zone = zone.map_err(|flaw| stop(flaw).settled_by(&[Setting::Origin]))?;
    let yields = match (options.names, options.every_level) {
        (false, _) => Gives::Labels,
        (true, false) => Gives::Names,
        (true, true) => Gives::EveryName,
    };
    Ok(Some(Zone { gives: yields, is_unsure, ..zone }))
}

/// Whether an entry shows that its file is a master file. After other text, only the surest do.
fn shows_master(entry: &Entry, is_first: bool) -> bool {
    let first = entry.words().next().unwrap_or_default();
    is_one_of(first, &["$ORIGIN", "$TTL", "$INCLUDE", "$GENERATE"])
        || entry.fields().is_ok_and(|fields| {
            fields.is_soa()
                || is_first && (fields.are_plain() || first == b"@" || first.ends_with(b"."))
        })
}

/// Windows writes no `$ORIGIN`, and names the zone in a comment.
fn windows_zone(line: &str) -> Option<Origin> {
    let (_, rest) = line.split_once("Database file ")?.1.trim_end().split_once(" for ")?;
    let scoped = rest.split_once(" scope in zone ").map(|(_, name)| name);
    scoped.or_else(|| rest.strip_suffix(" zone."))?.parse().ok()
}

impl Survey {
    fn note(&mut self, entry: &Entry, is_master: bool) -> Result<(), &'static str> {
        let mut words = entry.words();
        let first = words.next().unwrap_or_default();
        if is_one_of(first, &["$ORIGIN"]) {
            let last = self.origin.as_ref();
            self.origin = Some(names::origin(words.next().unwrap_or(b"@"), last, last)?);
        } else if let Some(kind) = entry.kind().ok().filter(|&kind| kind != Kind::Message) {
            if !entry.is_indented || self.owner.is_none() {
                let word = if entry.is_indented { b"@" } else { first };
                self.owner = Some((entry.first_line, word.into(), self.origin.clone()));
            }
            if self.used_origin.is_none() {
                self.used_origin = self.origin.clone().filter(|origin| !origin.is_empty());
            }
            self.has_soa = is_master && kind == Kind::Soa;
        }
        Ok(())
    }

    fn conclude(self, given: Option<Name>) -> Result<Zone, (u64, &'static str)> {
        let (line, word, origin) = self.owner.unwrap_or_default();
        let (mut found, mut lacks_dots) = (self.used_origin, false);
        if self.has_soa {
            let (mut name, is_absolute) = names::labels(&word).map_err(|cause| (line, cause))?;
            let is_whole = |origin: &Name| names::depth_without_dot(&name, origin).is_some();
            lacks_dots = !is_absolute && word != b"@" && origin.as_ref().is_none_or(is_whole);
            if !is_absolute && !lacks_dots {
                name.extend(origin.into_iter().flatten());
            }
            // BIND starts any zone with `$ORIGIN .`, so `@` there does not show the root zone.
            found = (is_absolute || !name.is_empty()).then(|| names::keep(name));
        }
        let is_given = given.is_some();
        // With no record there is nothing to place, and the reader has more to say about that.
        let apex =
            given.or(found).or_else(|| word.is_empty().then(|| self.origin.unwrap_or_default()));
        let apex =
            apex.ok_or((line, "no SOA record or `$ORIGIN` names the zone; give `--origin`"))?;
        let origin = self.first_origin.filter(|_| !lacks_dots).unwrap_or_else(|| apex.clone());
        Ok(Zone { gives: Gives::Labels, apex, origin, is_given, lacks_dots, is_unsure: false })
    }
}
