//! Seeded random operations over several tables, against a model that tests every pair.

use fastrand::Rng;
use lgr_cluster::place;
use lgr_codegen::{Set, Source};
use lgr_tables::{Disposition, Table, TableSet, to_a_label};
use lgr_zone::{Applicant, Error, Options, Policy, Standing, Zone};

use crate::copying;

/// Each name with its rows. `ru` and `el` meet only in Latin letters, and `de` maps one way.
const TABLES: [(&str, &str); 4] = [
    ("de.txt", "U+006F\nU+0073\nU+00DF|U+0073-U+0073"),
    ("el.txt", "U+03BF|U+006F\nU+03C3|U+03C2\nU+03C2|U+03C3"),
    ("ru.txt", "U+043E|U+006F\nU+0455|U+0073\nU+0435|U+0451\nU+0451|U+0435"),
    ("uk.txt", "U+043E\nU+0435|U+0454\nU+0454"),
];
const SCRIPTS: [&str; 4] = ["osß", "οσς", "оѕеё", "оеєο"];

#[derive(Clone, Debug, PartialEq)]
struct Held {
    /// The primary, then the rest in order.
    names: Vec<String>,
    entity: (String, Option<String>),
    table: Option<String>,
}

struct Model {
    set: Set,
    policy: Policy,
    held: Vec<Held>,
}

fn some_tables(rng: &mut Rng) -> Set {
    let left_out = rng.usize(..8);
    let kept = TABLES.iter().enumerate().filter(|(index, _)| *index != left_out);
    Set::load(&kept.map(|(_, (name, rows))| Source::bytes(name, *rows)).collect::<Vec<_>>(), &[])
        .unwrap()
}

fn allocates(table: &Table, primary: &str, variant: &str) -> bool {
    table.variant_of(primary, variant).is_some_and(|v| {
        matches!(v.disposition(), Disposition::Allocatable | Disposition::Activated)
    })
}

impl Model {
    fn tables(&self) -> TableSet<'_> {
        self.set.as_set()
    }

    fn holder(&self, label: &str) -> Option<usize> {
        self.held.iter().position(|held| held.names.iter().any(|name| name == label))
    }

    fn rivals(&self, label: &str) -> Vec<usize> {
        let collides =
            |held: &Held| held.names.iter().any(|name| self.tables().collides(name, label));
        (0..self.held.len()).filter(|&index| collides(&self.held[index])).collect()
    }

    fn is_in_conflict(&self, index: usize) -> bool {
        self.held[index].names.iter().any(|name| self.rivals(name) != [index])
    }

    fn table_for(&self, label: &str) -> Option<&Table> {
        self.tables().accepting(label).next().map(|(table, _)| table)
    }

    fn new_names(&self, label: &str) -> Option<Vec<String>> {
        let names = match self.table_for(label) {
            Some(table) => {
                let members = table.bundle(label).unwrap().allocated(self.policy, 4096).unwrap();
                members.map(|member| member.u_label.to_string()).collect()
            }
            None => label.is_ascii().then(|| vec![label.to_owned()])?,
        };
        Some(names)
            .filter(|names: &Vec<String>| names.iter().all(|name| self.rivals(name).is_empty()))
    }

    fn primary_for(&self, label: &str, entity: &(String, Option<String>)) -> Option<usize> {
        let [index] = self.rivals(label)[..] else { return None };
        let held = &self.held[index];
        let table = self.tables().member(held.table.as_ref()?)?;
        let is_open = self.policy == Policy::OnRequest
            && self.holder(label).is_none()
            && !self.is_in_conflict(index);
        (is_open && held.entity == *entity && allocates(table, &held.names[0], label))
            .then_some(index)
    }

    fn add(&mut self, names: Vec<String>, entity: (String, Option<String>)) {
        let table = self.table_for(&names[0]).map(|table| table.name().into());
        self.held.push(Held { names, entity, table });
    }

    fn upgrade(&mut self, set: Set) {
        self.set = set;
        for index in 0..self.held.len() {
            let Held { names, table, .. } = &self.held[index];
            if table.as_ref().is_none_or(|name| self.tables().member(name).is_none()) {
                let accepting = self.table_for(&names[0]).map(|table| table.name().into());
                self.held[index].table =
                    accepting.or(table.clone().filter(|_| !names[0].is_ascii()));
            }
        }
    }

    fn assert_matches(&self, zone: &mut Zone) {
        let mut found = Vec::new();
        zone.export(|stored| {
            assert_eq!(stored.conflict.is_some(), self.is_in_conflict(found.len()), "{stored:?}");
            assert!(!stored.is_exempted || stored.conflict.is_some());
            let names =
                [stored.input].into_iter().chain(stored.members).map(|name| name.u_label).collect();
            found.push(Held {
                names,
                entity: (stored.owner, stored.registrar),
                table: stored.table,
            });
            Ok::<_, Error>(())
        })
        .unwrap();
        assert_eq!(found, self.held);
        assert_eq!(zone.verify().unwrap(), []);
    }
}

fn granted<T>(result: Result<T, Error>) -> bool {
    match result {
        Err(Error::Refused(_)) => false,
        other => other.map(|_| true).unwrap(),
    }
}

/// Does one random thing to both. Returns its number, if it was granted.
fn step(rng: &mut Rng, zone: &mut Zone, model: &mut Model) -> Option<usize> {
    let letters: Vec<_> = SCRIPTS[rng.usize(..4)].chars().collect();
    let label: String = (0..rng.u8(1..3)).map(|_| letters[rng.usize(..letters.len())]).collect();
    let given =
        &if rng.bool() { to_a_label(&label).unwrap().to_uppercase() } else { label.clone() };
    let (owner, registrar) = [("a", None), ("a", Some("r")), ("b", Some("r"))][rng.usize(..3)];
    let (applicant, entity) =
        (Applicant::new(owner).registrar(registrar), (owner.into(), registrar.map(String::from)));
    let (holder, primary, new) =
        (model.holder(&label), model.primary_for(&label, &entity), model.new_names(&label));
    let standing = zone.standing(given, applicant).ok();
    assert_eq!(matches!(standing, Some(Standing::Allocatable(_))), primary.is_some(), "{label}");
    assert_eq!(matches!(standing, Some(Standing::Available(_))), new.is_some(), "{label}");

    let (operation, is_granted, is_expected) = match rng.u8(..60) {
        0..10 => (
            0,
            granted(zone.register_for(given, applicant)),
            new.map(|names| model.add(names, entity)),
        ),
        10..35 => (
            1,
            granted(zone.activate(given, applicant)),
            primary.map(|index| {
                model.held[index].names.push(label);
                model.held[index].names[1..].sort();
            }),
        ),
        35..47 => {
            let own = holder.map(|index| &mut model.held[index]);
            let own = own.filter(|held| {
                model.policy == Policy::OnRequest && held.entity == entity && held.names[0] != label
            });
            (
                2,
                granted(zone.deactivate(given, applicant)),
                own.map(|held| held.names.retain(|name| *name != label)),
            )
        }
        47..50 => {
            let moved = zone.transfer_to(given, Some(owner), Some(registrar.unwrap_or_default()));
            (3, granted(moved), holder.map(|index| model.held[index].entity = entity))
        }
        50..57 => {
            (4, granted(zone.release(given)), holder.map(|index| drop(model.held.remove(index))))
        }
        57..59 => {
            let mut import = zone.import().unwrap().existing(true);
            let added =
                granted(import.add(&lgr_labels::Options::default().read_one(given), applicant));
            import.commit().unwrap();
            (5, added, holder.is_none().then(|| model.add(new.unwrap_or(vec![label]), entity)))
        }
        _ => {
            model.upgrade(some_tables(rng));
            (6, granted(zone.upgrade_to_set(&model.set)), Some(()))
        }
    };
    assert_eq!(is_granted, is_expected.is_some(), "operation {operation} on {given}");
    is_granted.then_some(operation)
}

#[lgr_fixtures::slow]
#[test]
fn the_zone_does_what_the_model_does() {
    let mut done = [0; 7];
    let policies = [
        Policy::OnRequest,
        Policy::OnRequest,
        Policy::OnRequest,
        Policy::Block,
        Policy::Allocate,
        Policy::SameScript,
    ];
    for (seed, policy) in (0..).zip(policies) {
        let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let (path, mut model) = (
            place(folder.path().join("db")),
            Model { set: some_tables(rng), policy, held: Vec::new() },
        );
        let first = Zone::create_with_set(&path, &model.set, Options::default().policy(policy));
        let mut handles = [first.unwrap(), Zone::open(&path).unwrap()];
        for number in 0..1000 {
            let turn = rng.usize(..2);
            if let Some(operation) = step(rng, &mut handles[turn], &mut model) {
                done[operation] += 1;
                model.assert_matches(&mut handles[1 - turn]);
            }
            if number % 100 == 99 {
                let path = place(folder.path().join(format!("copy{number}")));
                let copy = Zone::create(path, &model.set, Options::default().policy(policy));
                copying::assert_copies(&mut handles[turn], &mut copy.unwrap());
            }
        }
    }
    assert!(done.iter().all(|&count| count >= 3), "{done:?}");
}
