//! Copies a zone by way of its export.

use lgr_labels::{List, rows::ZoneRow, tsv};
use lgr_zone::{Error, Registration, Request, Zone};

pub fn rows(zone: &mut Zone) -> Vec<ZoneRow> {
    let mut rows = Vec::new();
    let keep = |row| {
        rows.push(row);
        Ok::<_, Error>(())
    };
    zone.export_rows(keep).unwrap();
    rows
}

pub fn text(rows: &[ZoneRow]) -> String {
    let mut text = ZoneRow::COLUMNS.join("\t").into_bytes();
    for row in rows {
        text.push(b'\n');
        tsv::write_row(&row.cells(), &mut text);
    }
    String::from_utf8(text).unwrap()
}

/// Each with its set, which the rows do not always show.
fn registrations(zone: &mut Zone) -> Vec<Registration> {
    let mut all = Vec::new();
    let keep = |registration| {
        all.push(registration);
        Ok::<_, Error>(())
    };
    zone.export(keep).unwrap();
    all
}

/// Imports a zone's export into an empty one, which must then be the same.
pub fn assert_copies(zone: &mut Zone, copy: &mut Zone) {
    let export = text(&rows(zone));
    let options = lgr_labels::Options::default().owners(None, false);
    let mut list = List::open(export.as_bytes(), "export", &options).unwrap();
    let mut import = copy.import().unwrap();
    while let Some(record) = list.next_record().unwrap() {
        let added = import.add(&record, Request::default());
        assert!(added.is_ok(), "{added:?} on line {} of\n{export}", record.line);
    }
    assert_eq!(import.unknown_tables().next(), None);
    import.commit().unwrap();

    for (copied, row) in text(&rows(copy)).lines().zip(export.lines()) {
        assert_eq!(copied, row, "in\n{export}");
    }
    assert_eq!(rows(copy).len(), rows(zone).len());
    for (copied, original) in registrations(copy).into_iter().zip(registrations(zone)) {
        assert_eq!(copied, original, "in\n{export}");
    }
    assert_eq!(copy.verify().unwrap(), []);
}
