//! The recipe in `docs/own-schema.md`, with the page's own statements.

#![cfg(unix)]

use std::thread;

use lgr::Tables;
use lgr_cluster::Cluster;
use postgres::{Client, NoTls, types::Type};

const PAGE: &str = include_str!("../../../docs/own-schema.md");

/// The statements of a step.
fn step<const N: usize>(number: usize) -> [&'static str; N] {
    let block = PAGE.split("```sql\n").nth(number).unwrap().split("```").next().unwrap();
    block.lines().collect::<Vec<_>>().try_into().unwrap()
}

/// A registry's process, with the version of the tables that it has loaded.
struct Registry {
    db: Client,
    version: &'static str,
    tables: Tables,
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Registered,
    Blocked,
    Stale,
}

impl Registry {
    fn new(cluster: &Cluster, version: &'static str) -> Self {
        let db = Client::connect(&cluster.url(), NoTls).unwrap();
        Self { db, version, tables: Tables::open(version).unwrap() }
    }

    /// Runs a statement about a label, and gives the first column as far as that is text.
    fn run(&mut self, statement: &str, label: &str) -> Vec<String> {
        let key = self.tables.bucket_key(label).unwrap();
        let key_version = format!("{:016x}", self.tables.key_version());
        let values = [
            (":label", label),
            (":key_version", &key_version),
            (":key", &key),
            (":version", self.version),
        ];
        let mut sql = statement.to_owned();
        for (number, (name, _)) in (1..).zip(values) {
            sql = sql.replace(name, &format!("${number}"));
        }
        let parameters = values.each_ref().map(|(_, value)| (value as _, Type::TEXT));
        let rows = self.db.query_typed(&sql, &parameters);
        rows.unwrap().iter().filter_map(|row| row.try_get(0).ok()).collect()
    }

    fn register(&mut self, label: &str) -> Outcome {
        let [begin, version, lock, query, insert, commit] = step(2);
        self.db.batch_execute(begin).unwrap();
        let outcome = if self.run(version, label) == [self.version] {
            self.run(lock, label);
            let others = self.run(query, label);
            let collides = others.iter().any(|it| self.tables.collides(label, it).unwrap());
            if collides { Outcome::Blocked } else { Outcome::Registered }
        } else {
            Outcome::Stale
        };
        let rest =
            if outcome == Outcome::Registered { &[insert, commit][..] } else { &["ROLLBACK"] };
        for statement in rest {
            self.run(statement, label);
        }
        outcome
    }

    fn change_keys(&mut self) {
        let [begin, lock, query, update, rest @ ..] = step::<7>(3);
        self.db.batch_execute(&[begin, lock].concat()).unwrap();
        for label in self.run(query, "a") {
            self.run(update, &label);
        }
        for statement in rest {
            self.run(statement, "a");
        }
    }
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn the_recipe_admits_no_look_alike_in_a_race_or_across_versions() {
    let cluster = &Cluster::start();
    let (mut old, mut new) = (Registry::new(cluster, "uk"), Registry::new(cluster, "sap-uk"));
    let own = "CREATE SCHEMA lgr; CREATE TABLE domain (label text PRIMARY KEY);
        INSERT INTO domain VALUES ('xn--n1aeb');";
    old.db.batch_execute(&(own.to_owned() + &step::<4>(1).concat())).unwrap();
    assert_eq!(old.register("дім"), Outcome::Stale);
    old.change_keys();
    assert_eq!(
        [old.register("сор"), old.register("гора")],
        [Outcome::Blocked, Outcome::Registered]
    );

    // The same keys under other rules: nothing is keyed again, and the old process is still stopped.
    let mut extended = Registry::new(cluster, "uk-extended");
    assert!(extended.run(step::<7>(3)[2], "a").is_empty());
    extended.change_keys();
    assert_eq!(old.register("сад"), Outcome::Stale);
    old.change_keys();

    let rows = cluster.hold("SELECT FROM lgr.domain FOR UPDATE");
    thread::scope(|scope| {
        scope.spawn(|| new.change_keys());
        cluster.wait_for_a_queue();
        scope.spawn(|| assert_eq!(old.register("ґора"), Outcome::Stale));
        cluster.wait_for("SELECT count(*) = 2 FROM pg_locks WHERE NOT granted");
        drop(rows);
    });
    assert_eq!([new.register("ґора"), new.register("cop")], [Outcome::Blocked, Outcome::Blocked]);

    thread::scope(|scope| {
        for stem in ["ггг", "ггґ", "гґг", "ґгг", "ґґґ", "ґґг"] {
            let mut rival = Registry::new(cluster, "sap-uk");
            scope.spawn(move || (0..50).for_each(|n| _ = rival.register(&format!("{stem}{n}"))));
        }
    });
    assert_eq!(cluster.sql("SELECT count(*) FROM lgr.domain"), "52");
}
