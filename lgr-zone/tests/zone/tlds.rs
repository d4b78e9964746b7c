//! Seeded random operations by several entities over two TLDs, against a model that tests every pair.

use fastrand::Rng;
use lgr_cluster::place;
use lgr_codegen::{Set, Source};
use lgr_labels::rows::ZoneRow;
use lgr_tables::{Disposition, Table, TableSet, to_a_label};
use lgr_zone::{Error, Options, Policy, Refusal, Request, Standing, Zone};

use self::copying::{assert_copies, rows};

use crate::copying;

/// Each of `а`, `б` and `в` may have the next, and no other.
const CHAIN: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
    <char cp='0430'><var cp='0431' type='allocatable'/><var cp='0432' type='blocked'/></char>
    <char cp='0431'><var cp='0430' type='blocked'/><var cp='0432' type='allocatable'/></char>
    <char cp='0432'><var cp='0430' type='allocatable'/><var cp='0431' type='blocked'/></char></data></lgr>";
const TABLES: [(&str, &str); 4] = [
    ("chain.xml", CHAIN),
    ("de.txt", "U+006F\nU+0073\nU+00DF|U+0073-U+0073"),
    ("el.txt", "U+03BF|U+006F\nU+03C3|U+03C2\nU+03C2|U+03C3"),
    ("ru.txt", "U+043E|U+006F\nU+0435|U+0451\nU+0451|U+0435"),
];
const SCRIPTS: [&str; 4] = ["абв", "osß", "οσς", "оеё"];
/// Each TLD in both forms, with its tables.
const TLDS: [([&str; 2], &[&str]); 2] =
    [(["укр", "XN--J1AMH"], &["chain", "de", "el", "ru"]), (["test", "Test."], &["chain", "ru"])];

type Entity = (&'static str, Option<&'static str>);

#[derive(Clone)]
struct Held {
    /// The primary, then the rest in order.
    labels: Vec<String>,
    tld: usize,
    entity: Entity,
    /// The same for the registrations of one set.
    set: u32,
}

struct Model {
    tables: Set,
    policy: Policy,
    held: Vec<Held>,
    reserved: Vec<String>,
}

impl Model {
    fn tables(&self) -> TableSet<'_> {
        self.tables.as_set()
    }

    fn table(&self, label: &str, tld: usize) -> Option<&Table> {
        let mut accepting = self.tables().accepting(label).map(|(table, _)| table);
        accepting.find(|table| TLDS[tld].1.contains(&table.name()))
    }

    fn holder(&self, label: &str, tld: usize) -> Option<usize> {
        self.held
            .iter()
            .position(|held| held.tld == tld && held.labels.iter().any(|it| it == label))
    }

    fn rivals(&self, label: &str) -> impl Iterator<Item = &Held> {
        let collides = move |other: &String| self.tables().collides(other, label);
        self.held.iter().filter(move |held| held.labels.iter().any(collides))
    }

    fn is_withheld(&self, label: &str) -> bool {
        self.reserved.iter().any(|reserved| self.tables().collides(reserved, label))
    }

    fn allocates(&self, held: &Held, variant: &str) -> bool {
        let primary = &held.labels[0];
        let found = self.table(primary, held.tld).and_then(|it| it.variant_of(primary, variant));
        found.is_some_and(|it| {
            matches!(it.disposition(), Disposition::Allocatable | Disposition::Activated)
        })
    }

    fn set(&self, set: u32) -> impl Iterator<Item = &Held> {
        self.held.iter().filter(move |held| held.set == set)
    }

    fn set_has(&self, set: u32, label: &str) -> bool {
        self.set(set).any(|held| held.labels.iter().any(|it| it == label))
    }

    fn set_allows(&self, set: u32, label: &str) -> bool {
        self.set_has(set, label) || self.allocates(self.set(set).next().unwrap(), label)
    }

    /// What registering would store. A new set gets the number `fresh`.
    fn registration(&self, label: &str, tld: usize, entity: Entity, fresh: u32) -> Option<Held> {
        let table = self.table(label, tld);
        let mut labels: Vec<String> = match table {
            Some(table) => {
                let members = table.bundle(label).unwrap().allocated(self.policy, 4096).unwrap();
                members.map(|member| member.u_label.to_string()).collect()
            }
            None => label.is_ascii().then(|| vec![label.to_owned()])?,
        };
        let set = self.rivals(label).next().map_or(fresh, |rival| rival.set);
        if set != fresh {
            let is_own = self.set(set).all(|held| held.tld != tld && held.entity == entity);
            let fits = self.set_has(set, label) || table.is_some() && self.set_allows(set, label);
            (is_own && fits).then_some(())?;
            labels.retain(|label| self.set_allows(set, label));
        }
        let is_free =
            |it: &String| !self.is_withheld(it) && self.rivals(it).all(|rival| rival.set == set);
        labels.iter().all(is_free).then_some(Held { labels, tld, entity, set })
    }

    /// The registration that could activate a label.
    fn primary(&self, label: &str, tld: usize, entity: Entity) -> Option<usize> {
        let is_open = self.policy == Policy::OnRequest
            && self.holder(label, tld).is_none()
            && !self.is_withheld(label);
        self.held.iter().position(|held| {
            is_open
                && (held.tld, held.entity) == (tld, entity)
                && self.allocates(held, label)
                && self.set_allows(held.set, label)
                && self.rivals(label).all(|rival| rival.set == held.set)
        })
    }

    fn assert_matches(&self, rows: &[ZoneRow]) {
        let held = self.held.iter().flat_map(|Held { labels, tld, entity, .. }| {
            let suffix = TLDS[*tld].0[1].trim_end_matches('.').to_lowercase();
            labels.iter().map(move |it| {
                (format!("{}.{suffix}", to_a_label(it).unwrap()), Some(entity.0), entity.1)
            })
        });
        let reserved = self
            .reserved
            .iter()
            .map(|it| (format!("{}.xn--j1amh", to_a_label(it).unwrap()), None, None));
        let found = rows
            .iter()
            .map(|row| (row.name.clone().unwrap(), row.owner.as_deref(), row.registrar.as_deref()));
        assert_eq!(found.collect::<Vec<_>>(), held.chain(reserved).collect::<Vec<_>>());
    }
}

/// What the register is for, whatever the model says.
fn assert_no_two_entities_collide(rows: &[ZoneRow], tables: TableSet<'_>) {
    let held: Vec<_> = rows.iter().filter(|row| row.owner.is_some()).collect();
    for (at, a) in held.iter().enumerate() {
        for b in held[..at].iter().filter(|b| (&a.owner, &a.registrar) != (&b.owner, &b.registrar))
        {
            assert!(!tables.collides(&a.label, &b.label), "{a:?} {b:?}");
        }
    }
}

fn granted<T>(result: Result<T, Error>) -> bool {
    match result {
        Err(Error::Refused(_)) => false,
        other => other.map(|_| true).unwrap(),
    }
}

fn spelling(rng: &mut Rng, label: &str, tld: usize) -> String {
    let label = if rng.bool() { to_a_label(label).unwrap().to_uppercase() } else { label.into() };
    if tld == 0 && rng.bool() { label } else { format!("{label}.{}", TLDS[tld].0[rng.usize(..2)]) }
}

/// Does one random thing to both. Returns its name, if it was granted.
fn step(rng: &mut Rng, zone: &mut Zone, model: &mut Model, fresh: u32) -> Option<&'static str> {
    let letters: Vec<_> = SCRIPTS[rng.usize(..4)].chars().collect();
    let label: String = (0..rng.u8(1..3)).map(|_| letters[rng.usize(..letters.len())]).collect();
    let (tld, entity) =
        (rng.usize(..2), [("a", None), ("a", Some("r")), ("b", Some("r"))][rng.usize(..3)]);
    let (name, request) = (&spelling(rng, &label, tld), Request::new(entity.0).registrar(entity.1));
    let (holder, primary) = (model.holder(&label, tld), model.primary(&label, tld, entity));
    let new = model.registration(&label, tld, entity, fresh);

    let standing = zone.inquire(name, request).unwrap();
    assert_eq!(matches!(standing, Standing::Allocatable(_)), primary.is_some(), "{name}");
    assert_eq!(matches!(standing, Standing::Available(_)), new.is_some(), "{name}");
    let is_free = zone.inquire(name, Request::default()).unwrap().is_open();
    assert_eq!(is_free, new.as_ref().is_some_and(|new| new.set == fresh), "{name}");
    if holder.is_none() && model.is_withheld(&label) {
        assert!(matches!(standing, Standing::Refused(Refusal::Withheld(_))), "{name}");
    }

    let (operation, is_granted, is_expected) = match rng.u8(..100) {
        0..35 => {
            let joins = new.as_ref().is_some_and(|new| new.set != fresh);
            let operation = if joins { "join" } else { "register" };
            (operation, granted(zone.register(name, request)), new.map(|new| model.held.push(new)))
        }
        35..55 => {
            let labels = primary.map(|at| &mut model.held[at].labels);
            let added = labels.map(|labels| {
                labels.push(label);
                labels[1..].sort();
            });
            ("activate", granted(zone.activate(name, request)), added)
        }
        55..65 => {
            let own = holder.map(|at| &mut model.held[at]).filter(|held| {
                model.policy == Policy::OnRequest
                    && held.entity == entity
                    && held.labels[0] != label
            });
            let removed = own.map(|held| held.labels.retain(|other| *other != label));
            ("deactivate", granted(zone.deactivate(name, request)), removed)
        }
        65..72 => {
            let set = holder.map(|at| model.held[at].set);
            for held in model.held.iter_mut().filter(|held| Some(held.set) == set) {
                held.entity = entity;
            }
            let request = request.registrar(entity.1.or(Some("")));
            ("transfer", granted(zone.transfer(name, request)), set.map(drop))
        }
        72..90 => {
            ("release", granted(zone.release(name)), holder.map(|at| drop(model.held.remove(at))))
        }
        90 => {
            let overlaps = zone.reserve(name, None).unwrap().overlaps;
            assert_eq!(overlaps.len(), model.rivals(&label).count(), "{name}");
            let is_new = !model.reserved.contains(&label);
            model.reserved.extend(is_new.then_some(label));
            ("reserve", true, Some(()))
        }
        _ => {
            let at = model.reserved.iter().position(|other| *other == label);
            (
                "unreserve",
                granted(zone.unreserve(name)),
                at.map(|at| drop(model.reserved.remove(at))),
            )
        }
    };
    assert_eq!(is_granted, is_expected.is_some(), "{operation} {name}");
    is_granted.then_some(operation)
}

#[test]
fn no_two_entities_ever_hold_colliding_names() {
    let mut done = std::collections::BTreeMap::new();
    let policies =
        [Policy::OnRequest, Policy::OnRequest, Policy::Block, Policy::Allocate, Policy::SameScript];
    let rounds = std::env::var("LGR_SEEDS").map_or(policies.len(), |count| count.parse().unwrap());
    for (seed, policy) in (0..).zip(policies.into_iter().cycle().take(rounds)) {
        let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let tables = Set::load(&TABLES.map(|(name, text)| Source::bytes(name, text)), &[]).unwrap();
        let [first, mut copy] = ["db", "copy"].map(|name| {
            let (path, options) =
                (place(folder.path().join(name)), Options::default().policy(policy));
            let mut zone = Zone::create_named(path, &tables, options, TLDS[0].0[0]).unwrap();
            zone.add_tld(TLDS[1].0[0], TLDS[1].1).unwrap();
            zone
        });
        let mut handles = [first, Zone::open(place(folder.path().join("db"))).unwrap()];
        let mut model = Model { tables, policy, held: Vec::new(), reserved: Vec::new() };
        for fresh in 0..1500 {
            let turn = rng.usize(..2);
            if let Some(operation) = step(rng, &mut handles[turn], &mut model, fresh) {
                *done.entry(operation).or_insert(0) += 1;
                let rows = rows(&mut handles[1 - turn]);
                assert_no_two_entities_collide(&rows, model.tables());
                model.assert_matches(&rows);
            }
        }
        assert_copies(&mut handles[0], &mut copy);
        assert_eq!([handles[0].verify().unwrap(), copy.verify().unwrap()], [[], []]);
    }
    assert!(done.len() == 8 && done.values().all(|&count| count >= 3), "{done:?}");
}
