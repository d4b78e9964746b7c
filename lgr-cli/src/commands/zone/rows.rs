//! What the zone commands print. Rows about labels all have the columns of an export.

use std::io;

use anyhow::Result;
use lgr_labels::rows::ZoneRow;
use lgr_tables::to_u_label;
use lgr_zone::{Error, Finding, Problem, Zone};

use crate::{
    Answer,
    rows::{Cell, Format, Rows},
};

pub fn write_row(row: &ZoneRow, rows: &mut Rows) -> io::Result<()> {
    let ZoneRow { label, a_label, owner, input, status, detail, registrar, name, .. } = row;
    let around = |before, text: Option<&String>, after| {
        text.map(|text| format!("{before}{text}{after}")).unwrap_or_default()
    };
    let suffix = name.iter().flat_map(|name| name.split('.').skip(1));
    let shown = suffix.fold(label.clone(), |shown, part| {
        format!("{shown}.{}", to_u_label(part).as_deref().unwrap_or(part))
    });
    let Some(owner) = owner else {
        return rows.write(
            &row.cells(),
            format_args!("{shown}: {status}{}", around(": ", detail.as_ref(), "")),
        );
    };
    let ascii = around(" (", name.as_ref().or(a_label.as_ref()).filter(|&it| *it != shown), ")");
    if input.as_ref() != Some(label) {
        return rows.write(&row.cells(), format_args!("  {shown}{ascii}: {status}"));
    }
    let (registrar, marks) =
        (around(", registrar ", registrar.as_ref(), ""), around(" [", detail.as_ref(), "]"));
    let owner =
        around(", owner ", Some(owner).filter(|it| !it.is_empty() || registrar.is_empty()), "");
    rows.write(&row.cells(), format_args!("{shown}{ascii}: {status}{owner}{registrar}{marks}"))
}

/// Writes the rows of a result, or of its refusal. Any other error ends the command.
pub fn report(
    zone: &Zone,
    label: &str,
    result: Result<Vec<ZoneRow>, Error>,
    format: Format,
) -> Result<Answer> {
    let answer = Answer::yes_if(result.is_ok());
    let mut found = match result {
        Err(Error::Refused(refusal)) => vec![refusal.row(label)],
        other => other?,
    };
    for row in &mut found {
        zone.complete(row);
    }
    let mut rows = Rows::new(format, ZoneRow::COLUMNS);
    // The exit status is the answer, so it holds even if nobody reads the rows.
    match found.iter().try_for_each(|row| write_row(row, &mut rows)).and_then(|()| rows.finish()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(answer),
    }
}

pub fn write_findings(findings: &[Finding], format: Format) -> io::Result<()> {
    let mut rows = Rows::new(format, &["label", "a_label", "problem", "detail", "name"]);
    for Finding { label, problem, .. } in findings {
        let kind = match problem {
            Problem::Collides(_) => "conflict",
            Problem::Damaged(_) => "damaged",
            _ => "invalid",
        };
        let (detail, colon) =
            (problem.to_string(), if label.a_label.is_empty() { "" } else { ": " });
        let name = label.tld().map(|_| label.to_ascii());
        rows.write(
            &[
                Some(&*label.u_label),
                Some(&label.a_label),
                Some(kind),
                Some(&detail),
                name.as_deref(),
            ]
            .map(Cell::from),
            format_args!("{label}{colon}{kind}: {detail}"),
        )?;
    }
    rows.finish()
}
