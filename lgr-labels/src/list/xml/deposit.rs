//! A full escrow deposit in the XML model: RFC 8909 and RFC 9022.

use std::{collections::BTreeMap, io::Read};

use super::{
    Contents,
    header::{self, Header, MAX_KINDS, Miscount},
    reader::{Reader, Tag},
    spool::{Entry, Spool},
};
use crate::{Error, Options, Origin, Role, Setting};

pub const RDE: &str = "urn:ietf:params:xml:ns:rde-1.0";
const DOMAIN: &str = "urn:ietf:params:xml:ns:rdeDomain-1.0";
const NNDN: &str = "urn:ietf:params:xml:ns:rdeNNDN-1.0";
/// How the namespaces of the CSV model start.
const CSV: [&str; 2] = ["urn:ietf:params:xml:ns:csv", "urn:ietf:params:xml:ns:rdeCsv"];
/// The fields that say who holds a name.
const HOLDERS: [&str; 2] = ["registrant", "clID"];

enum Object {
    Header,
    Domain,
    /// A name with no domain object.
    Nndn,
    Other,
    Refused(String),
}

#[derive(Default)]
struct Tally {
    header: Option<Header>,
    /// Objects, by namespace.
    found: BTreeMap<String, u64>,
    mirrored: u64,
    withheld: u64,
    /// The first name, as long as all share its parent.
    typical: Option<String>,
}

pub fn read(reader: &mut Reader<'_, impl Read>, options: &Options) -> Result<Contents, Error> {
    let kind = reader.child(|root| root.attribute("type"))?.flatten().unwrap_or_default();
    if !kind.eq_ignore_ascii_case("FULL") {
        return Err(reader.stop(format!(
            "the deposit has the type `{kind}`; only a `FULL` one has all names, and not just changes"
        )));
    }
    let (mut tally, mut spool) = (Tally::default(), Spool::new());
    while let Some(is_contents) =
        reader.child(|tag| (tag.namespace, tag.name) == (RDE, "contents"))?
    {
        if is_contents { tally.contents(reader, options, &mut spool) } else { reader.skip() }?;
    }
    let header = tally.header.take().ok_or_else(|| reader.stop("the deposit has no header"))?;
    let stop = |cause| reader.stop_at(header.line, cause);
    let warnings = tally.compare_counts(&header, options, stop)?;
    let origin = tally.origin(&header.tld, options, stop)?;
    let (domains, Tally { mirrored, withheld, .. }) = (tally.count(DOMAIN), tally);
    let note = format!(
        "read as an escrow deposit for `{}`, with {domains} domains, {mirrored} mirrored names, and \
         {withheld} withheld or blocked names{}",
        origin.text,
        if withheld > 0 && !options.takes_reserved() { ", which are left out" } else { "" }
    );
    Ok(Contents { entries: spool.finish()?, origin: Some(origin), note, warnings })
}

fn parent(name: &str) -> &str {
    name.split_once('.').map_or("", |(_, parent)| parent)
}

impl Tally {
    fn count(&self, namespace: &str) -> u64 {
        self.found.get(namespace).copied().unwrap_or(0)
    }

    fn object(&mut self, tag: &Tag<'_>) -> Object {
        if let Some(count) = self.found.get_mut(tag.namespace) {
            *count += 1;
        } else if self.found.len() < MAX_KINDS {
            self.found.insert(tag.namespace.into(), 1);
        }
        match (tag.namespace, tag.name) {
            (DOMAIN, "domain") => Object::Domain,
            (NNDN, "NNDN") => Object::Nndn,
            (header::NAMESPACE, "header") if self.header.is_none() => Object::Header,
            (DOMAIN | NNDN | header::NAMESPACE, name) => Object::Refused(format!("`{name}` has no place here")),
            (namespace, _) if CSV.iter().any(|start| namespace.starts_with(start)) => Object::Refused(
                "the deposit is in the CSV model, which only names other files; give one in the XML model".into(),
            ),
            _ => Object::Other,
        }
    }

    fn contents(
        &mut self,
        reader: &mut Reader<'_, impl Read>,
        options: &Options,
        spool: &mut Spool,
    ) -> Result<(), Error> {
        while let Some(object) = reader.child(|tag| self.object(&tag))? {
            let (role, entry) = match object {
                Object::Domain => domain(reader)?,
                Object::Nndn => nndn(reader)?,
                Object::Header => {
                    self.header = Some(Header::read(reader)?);
                    continue;
                }
                Object::Other => {
                    reader.skip()?;
                    continue;
                }
                Object::Refused(cause) => return Err(reader.stop(cause)),
            };
            self.mirrored += u64::from(role == Role::Mirrored);
            self.withheld += u64::from(role == Role::Reserved);
            self.typical.take_if(|first| !parent(first).eq_ignore_ascii_case(parent(&entry.name)));
            if self.count(DOMAIN) + self.count(NNDN) == 1 {
                self.typical = Some(entry.name.clone());
            }
            if role != Role::Reserved || options.takes_reserved() {
                spool.add(role, entry)?;
            }
        }
        Ok(())
    }

    /// Stops if names may be missing. It returns a warning for each other count that is wrong.
    fn compare_counts(
        &self,
        header: &Header,
        options: &Options,
        stop: impl Fn(String) -> Error,
    ) -> Result<Vec<String>, Error> {
        let uncounted = (self.count(DOMAIN) > 0 && !header.counts(DOMAIN)).then(|| Miscount {
            namespace: DOMAIN,
            words: "the header does not count the deposit's domains".into(),
        });
        let mut warnings = Vec::new();
        for Miscount { namespace, words } in header.miscounts(&self.found).chain(uncounted) {
            if [DOMAIN, NNDN].contains(&namespace) && !options.ignore_counts {
                let cause = format!("{words}; if no name is missing, give `--ignore-counts`");
                return Err(stop(cause).settled_by(&[Setting::IgnoreCounts]));
            }
            warnings.push(words);
        }
        Ok(warnings)
    }

    /// The zone that the names are to be taken from, if the deposit is about it.
    fn origin(
        &self,
        tld: &Origin,
        options: &Options,
        stop: impl Fn(String) -> Error,
    ) -> Result<Origin, Error> {
        let origin = options.origin.as_ref().unwrap_or(tld);
        if !origin.labels().ends_with(tld.labels()) {
            let cause = format!("the deposit is for `{}`, and not for `{}`", tld.text, origin.text);
            return Err(stop(cause).settled_by(&[Setting::Origin]));
        }
        match self.typical.as_ref().filter(|name| origin.strip(name).is_err()) {
            Some(name) => Err(stop(format!(
                "the deposit is read for `{}`, but all its names are under `{}`",
                origin.text,
                parent(name)
            ))),
            None => Ok(origin.clone()),
        }
    }
}

/// The texts of an object's fields with these names. The first must be there.
fn fields<const N: usize>(
    reader: &mut Reader<'_, impl Read>,
    namespace: &str,
    names: [&str; N],
) -> Result<(u64, [String; N]), Error> {
    let (line, mut texts) = (reader.line(), [const { String::new() }; N]);
    let place = |tag: Tag<'_>| {
        names.iter().position(|&name| name == tag.name).filter(|_| tag.namespace == namespace)
    };
    while let Some(found) = reader.child(place)? {
        match found {
            Some(at) if texts[at].is_empty() => {
                let is_free_text = HOLDERS.contains(&names[at]);
                texts[at] = if is_free_text { reader.text() } else { reader.short_text() }?;
            }
            Some(at) => return Err(reader.stop(format!("the object has `{}` twice", names[at]))),
            None => reader.skip()?,
        }
    }
    if texts[0].is_empty() {
        return Err(reader.stop_at(line, format!("the object has no `{}`", names[0])));
    }
    Ok((line, texts))
}

fn domain(reader: &mut Reader<'_, impl Read>) -> Result<(Role, Entry), Error> {
    let (line, [name, mut original, owner, registrar, table]) =
        fields(reader, DOMAIN, ["name", "originalName", "registrant", "clID", "idnTableId"])?;
    if original.eq_ignore_ascii_case(&name) {
        original.clear();
    }
    let role = if original.is_empty() { Role::Plain } else { Role::Variant };
    Ok((role, Entry { line, name, original, owner, registrar, table, ..Entry::default() }))
}

fn nndn(reader: &mut Reader<'_, impl Read>) -> Result<(Role, Entry), Error> {
    let (line, [name, original, table, state]) =
        fields(reader, NNDN, ["aName", "originalName", "idnTableId", "nameState"])?;
    let role = if state == "mirrored" { Role::Mirrored } else { Role::Reserved };
    let is_withheld = state == "withheld";
    let reason =
        if original.is_empty() { state } else { format!("{state}, as a variant of {original}") };
    Ok((role, Entry { line, name, original, table, reason, is_withheld, ..Entry::default() }))
}
