//! The register in `PostgreSQL`, beside what the database does with no rules.
//!
//! The arguments `register`, `import` and `check` pick sections.

#![allow(clippy::cast_precision_loss, reason = "counts far below 2^52")]

#[path = "../../../benches/support/numbered.rs"]
mod numbered;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../fixtures/src/shared.rs"]
mod shared;

use std::{
    io::{Read, Write},
    ops::Range,
    thread,
    time::Instant,
};

use fastrand::Rng;
use lgr_cluster::Cluster;
use lgr_zone::{Error, Options, Zone};
use postgres::{Client, NoTls};

type Labels<'a> = &'a (dyn Fn(u64) -> String + Sync);

const CLIENTS: u64 = 8;

fn create(url: &str, schema: &str) -> Zone {
    let tables = lgr::Tables::open("sap-uk").unwrap();
    Zone::create_named(format!("{url}&schema={schema}"), &tables, Options::default(), "test")
        .unwrap()
}

/// A client whose commits are as durable as a zone's.
fn connect(url: &str) -> Client {
    let mut client = Client::connect(url, NoTls).unwrap();
    let settings =
        "SET synchronous_commit = on; SET default_transaction_isolation = 'read committed'";
    client.batch_execute(settings).unwrap();
    client
}

fn is_accepted<T>(outcome: Result<T, Error>) -> bool {
    match outcome {
        Err(Error::Refused(_)) => false,
        other => other.map(|_| true).unwrap(),
    }
}

fn fill(zone: &mut Zone, labels: impl Iterator<Item = impl AsRef<str>>) -> usize {
    let mut import = zone.import().unwrap();
    let stored = labels.filter(|it| is_accepted(import.register(it.as_ref(), "owner"))).count();
    import.commit().unwrap();
    stored
}

fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// Of several rounds, the pair of figures with the median ratio.
fn median(rounds: u64, round: impl FnMut(u64) -> [f64; 2]) -> [f64; 2] {
    let mut pairs: Vec<_> = (0..rounds).map(round).collect();
    pairs.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    pairs[pairs.len() / 2]
}

/// How many labels a second the clients store between them.
fn rate<C: Send>(
    clients: &mut [C],
    numbers: &Range<u64>,
    store: impl Fn(&mut C, u64) -> bool + Sync,
) -> f64 {
    let (time, stored) = seconds(|| {
        thread::scope(|scope| {
            let (store, mut threads) = (&store, Vec::new());
            for (own, client) in (0..).zip(clients) {
                let numbers = numbers.clone().filter(move |number| number % CLIENTS == own);
                threads.push(scope.spawn(move || numbers.filter(|&it| store(client, it)).count()));
            }
            threads.into_iter().map(|thread| thread.join().unwrap()).sum::<usize>()
        })
    });
    stored as f64 / time
}

fn register(url: &str, label: Labels<'_>) {
    let zone = create(url, "single");
    let table = "CREATE TABLE single.plain (label text COLLATE \"C\" PRIMARY KEY, owner text)";
    connect(url).batch_execute(table).unwrap();
    let mut zones: Vec<_> = (0..CLIENTS).map(|_| zone.try_clone().unwrap()).collect();
    let prepare = |mut client: Client| {
        let insert = "INSERT INTO single.plain VALUES ($1, 'owner') ON CONFLICT DO NOTHING";
        (client.prepare(insert).unwrap(), client)
    };
    let mut clients: Vec<_> = (0..CLIENTS).map(|_| prepare(connect(url))).collect();
    let [ours, plain] = median(11, |round| {
        let numbers = &(round * 10_000..(round + 1) * 10_000);
        [
            rate(&mut zones, numbers, |zone, it| is_accepted(zone.register(&label(it), "owner"))),
            rate(&mut clients, numbers, |(insert, client), it| {
                client.execute(&*insert, &[&label(it)]).unwrap() == 1
            }),
        ]
    });
    println!(
        "8 clients: {ours:.0} registrations/s; {plain:.0} plain inserts/s; {:.2}x",
        ours / plain
    );
}

fn import(url: &str, label: Labels<'_>) {
    let (labels, mut client): (Vec<_>, _) = ((0..1_000_000).map(label).collect(), connect(url));
    let mut stored = 0;
    let [ours, plain] = median(3, |_| {
        let (mut zone, _) = (create(url, "ours"), create(url, "plain"));
        let ours;
        (ours, stored) = seconds(|| fill(&mut zone, labels.iter()));
        let tables = ["registration", "label"].map(|table| {
            let (query, mut rows) =
                (format!("COPY ours.{table} TO STDOUT (FORMAT binary)"), Vec::new());
            client.copy_out(&query).unwrap().read_to_end(&mut rows).unwrap();
            (table, rows)
        });
        let (plain, ()) = seconds(|| {
            for (table, rows) in &tables {
                let query = format!("COPY plain.{table} FROM STDIN (FORMAT binary)");
                let mut writer = client.copy_in(&query).unwrap();
                rows.chunks(1 << 16).for_each(|chunk| writer.write_all(chunk).unwrap());
                writer.finish().unwrap();
            }
        });
        client.batch_execute("DROP SCHEMA ours, plain CASCADE").unwrap();
        [ours, plain]
    });
    println!(
        "import of {stored} labels: {ours:.1} s; plain COPY: {plain:.1} s; {:.2}x",
        ours / plain
    );
}

fn check(url: &str, label: Labels<'_>) {
    let mut zones = [10_000_000, 100_000].map(|size| {
        let mut zone = create(url, &format!("of_{size}"));
        fill(&mut zone, (0..size).map(label));
        (zone, size)
    });
    let mut rng = Rng::with_seed(1);
    let [large, small] = median(41, |_| {
        // Half are registered, and each round asks about others.
        zones.each_mut().map(|(zone, size)| {
            let labels: Vec<_> = (0..1000).map(|_| label(rng.u64(..2 * *size))).collect();
            seconds(|| labels.iter().filter(|label| is_accepted(zone.check(label))).count()).0 * 1e3
        })
    });
    println!(
        "check among 10,000,000: {large:.0} µs; among 100,000: {small:.0} µs; {:.2}x",
        large / small
    );
}

fn main() {
    let (cluster, label) = (Cluster::start(), &numbered::labels());
    let url = &cluster.url().replace("prefer", "disable");
    let wanted: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, section) in
        [("register", register as fn(&str, Labels<'_>)), ("import", import), ("check", check)]
    {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            section(url, label);
        }
    }
}
