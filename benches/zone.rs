//! The register: an import beside plain inserts, a deposit beside a list, and `check` in a small zone
//! beside a large one.

#[path = "support/numbered.rs"]
mod numbered;
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod support;

use std::{
    fs::File,
    io::{BufWriter, Write},
    path::Path,
    time::Instant,
};

use fastrand::Rng;
use lgr_codegen::Source;
use lgr_fixtures::shared;
use lgr_labels::List;
use lgr_zone::{Options, Request, Zone};
use rusqlite::Connection;

use self::{numbered::labels, support::Run};

fn create(path: &Path) -> Zone {
    let table = Source::file("../xml/sap-uk.txt").load().unwrap();
    Zone::create_named(path, &table, Options::default(), "test").unwrap()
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

/// Writes the same registrations as a sheet, and as a deposit whose domains have the usual fields.
fn write(labels: &[String], sheet: &Path, deposit: &Path) -> std::io::Result<()> {
    const NS: &str = "urn:ietf:params:xml:ns";
    let (mut sheet, mut deposit) =
        (BufWriter::new(File::create(sheet)?), BufWriter::new(File::create(deposit)?));
    let labels: Vec<_> =
        labels.iter().filter_map(|it| Some((it, lgr::to_a_label(it).ok()?))).collect();
    writeln!(sheet, "domain,registrant,registrar")?;
    writeln!(
        deposit,
        r#"<rde:deposit type="FULL" id="1" xmlns:rde="{NS}:rde-1.0" xmlns:rdeHeader="{NS}:rdeHeader-1.0"
  xmlns:rdeDomain="{NS}:rdeDomain-1.0" xmlns:domain="{NS}:domain-1.0"><rde:contents>
  <rdeHeader:header><rdeHeader:tld>test</rdeHeader:tld>
    <rdeHeader:count uri="{NS}:rdeDomain-1.0">{}</rdeHeader:count></rdeHeader:header>"#,
        labels.len()
    )?;
    for (id, (u_label, a_label)) in labels.iter().enumerate() {
        let registrar = id % 100;
        writeln!(sheet, "{a_label}.test,C{id},R{registrar}")?;
        writeln!(
            deposit,
            r#"  <rdeDomain:domain>
    <rdeDomain:name>{a_label}.test</rdeDomain:name>
    <rdeDomain:roid>D{id}-TEST</rdeDomain:roid>
    <rdeDomain:uName>{u_label}.test</rdeDomain:uName>
    <rdeDomain:idnTableId>sap-uk</rdeDomain:idnTableId>
    <rdeDomain:status s="ok"/>
    <rdeDomain:registrant>C{id}</rdeDomain:registrant>
    <rdeDomain:contact type="admin">C{id}</rdeDomain:contact>
    <rdeDomain:contact type="tech">C{id}</rdeDomain:contact>
    <rdeDomain:ns>
      <domain:hostObj>ns1.example.net</domain:hostObj>
      <domain:hostObj>ns2.example.net</domain:hostObj>
    </rdeDomain:ns>
    <rdeDomain:clID>R{registrar}</rdeDomain:clID>
    <rdeDomain:crRr>R{registrar}</rdeDomain:crRr>
    <rdeDomain:crDate>2020-01-02T03:04:05Z</rdeDomain:crDate>
    <rdeDomain:exDate>2030-01-02T03:04:05Z</rdeDomain:exDate>
  </rdeDomain:domain>"#
        )?;
    }
    writeln!(deposit, "</rde:contents></rde:deposit>")?;
    sheet.flush().and(deposit.flush())
}

/// The seconds to import a file into a new zone, and the number of names that are stored.
fn import_file(file: &Path) -> (f64, usize) {
    let (mut zone, start) = (create(&file.with_extension("db")), Instant::now());
    let options = lgr_labels::Options::default().owners(None, false);
    let mut list = List::open(File::open(file).unwrap(), "file", &options).unwrap();
    let mut import = zone.import().unwrap();
    let records = std::iter::from_fn(|| list.next_record().unwrap());
    let stored = records.filter(|record| import.add(record, Request::default()).is_ok()).count();
    import.commit().unwrap();
    (start.elapsed().as_secs_f64(), stored)
}

fn main() {
    let (mut run, dir, label) = (Run::new(), tempfile::tempdir().unwrap(), &labels());
    let [imported, plain, sheet, deposit] =
        ["imported", "plain", "sheet", "deposit"].map(|name| dir.path().join(name));
    let labels: Vec<_> = (0..1_000_000).map(label).collect();
    let (mut zone, start) = (create(&imported), Instant::now());
    let stored = import(&mut zone, labels.iter());
    let (ours, theirs) = (start.elapsed().as_secs_f64(), insert_plainly(&imported, &plain));
    run.note(format!(
        "import of {stored} labels: {ours:.1} s; plain inserts: {theirs:.1} s; {:.2}x",
        ours / theirs
    ));

    write(&labels, &sheet, &deposit).unwrap();
    let ((ours, stored), (theirs, expected)) = (import_file(&deposit), import_file(&sheet));
    assert_eq!(stored, expected);
    run.note(format!(
        "a deposit of {stored} domains: {ours:.1} s; the same list: {theirs:.1} s; {:.2}x",
        ours / theirs
    ));

    let [small, large] = [100_000, 10_000_000].map(|size| {
        let (mut zone, mut rng) = (create(&dir.path().join(size.to_string())), Rng::with_seed(1));
        let mut import = zone.import().unwrap();
        for number in 0..size {
            let _ = import.register(&label(number), "owner");
        }
        // As many as ICANN's agreement withholds.
        for number in 0..11_500 {
            let _ = import.reserve(&label(2 * size + number), None);
        }
        import.commit().unwrap();
        // Half are registered, and each round asks about others.
        move || (0..1000).filter(|_| zone.check(&label(rng.u64(..2 * size))).is_ok()).count()
    });
    run.compare("check, 100,000 names", 1000, small, "10,000,000", large);
    run.finish();
}
