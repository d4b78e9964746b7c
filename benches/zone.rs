//! The register: an import beside plain inserts, and `check` in a small zone beside a large one.

#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod support;

use std::{path::Path, time::Instant};

use fastrand::Rng;
use lgr_codegen::Source;
use lgr_zone::{Options, Zone};
use rusqlite::Connection;

use self::support::Run;

fn label(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    (0..rng.usize(8..=14)).map(|_| rng.char('а'..='щ')).collect()
}

fn create(path: &Path) -> Zone {
    Zone::create(path, &Source::file("xml/sap-uk.txt").load().unwrap(), Options::default()).unwrap()
}

fn import(zone: &mut Zone, labels: impl Iterator<Item = impl AsRef<str>>) -> usize {
    let mut import = zone.import().unwrap();
    let stored = labels.filter(|label| import.register(label.as_ref(), "owner").is_ok()).count();
    import.commit().unwrap();
    stored
}

/// The seconds to insert a zone's rows into an empty one, with the same cache and durability.
fn insert_plainly(from: &Path, into: &Path) -> f64 {
    let source = Connection::open(from).unwrap();
    let mut query = source
        .prepare(
            "SELECT a_label, u_label, bucket_key, registration FROM label ORDER BY registration",
        )
        .unwrap();
    let rows: Vec<(String, String, String, i64)> =
        query.query_map([], |row| row.try_into()).unwrap().map(Result::unwrap).collect();
    drop(create(into));
    let (db, start) = (Connection::open(into).unwrap(), Instant::now());
    db.execute_batch("PRAGMA synchronous = EXTRA; PRAGMA cache_size = -65536; BEGIN").unwrap();
    let mut registration = db
        .prepare("INSERT INTO registration (owner, table_name) VALUES ('owner', 'sap-uk')")
        .unwrap();
    let mut label = db.prepare("INSERT INTO label VALUES (?, ?, ?, ?, 1, 0, 0)").unwrap();
    for row in rows {
        registration.execute([]).unwrap();
        label.execute(row).unwrap();
    }
    db.execute_batch("COMMIT").unwrap();
    start.elapsed().as_secs_f64()
}

fn main() {
    let (mut run, dir) = (Run::new(), tempfile::tempdir().unwrap());
    let [imported, plain] = ["imported", "plain"].map(|name| dir.path().join(name));
    let labels: Vec<_> = (0..1_000_000).map(label).collect();
    let (mut zone, start) = (create(&imported), Instant::now());
    let stored = import(&mut zone, labels.iter());
    let (ours, theirs) = (start.elapsed().as_secs_f64(), insert_plainly(&imported, &plain));
    run.note(format!(
        "import of {stored} labels: {ours:.1} s; plain inserts: {theirs:.1} s; {:.2}x",
        ours / theirs
    ));

    let [small, large] = [100_000, 10_000_000].map(|size| {
        let (mut zone, mut rng) = (create(&dir.path().join(size.to_string())), Rng::with_seed(1));
        import(&mut zone, (0..size).map(label));
        // Half are registered, and each round asks about others.
        move || (0..1000).filter(|_| zone.check(&label(rng.u64(..2 * size))).is_ok()).count()
    });
    run.compare("check, 100,000 names", 1000, small, "10,000,000", large);
    run.finish();
}
