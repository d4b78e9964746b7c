//! What the zone commands print. Rows about labels all have the columns of an export.

use std::io;

use anyhow::Result;
use lgr_labels::rows::ZoneRow;
use lgr_zone::{Error, Finding, Name, Problem, Refusal, Registration};

use crate::{
    Answer,
    rows::{Cell, Format, Rows},
};

/// A row for each label of a registration.
pub fn write_bundle(
    registration: &Registration,
    input_status: &str,
    rows: &mut Rows,
) -> Result<()> {
    let Registration { input, members, owner, invalid, conflict, .. } = registration;
    let marks = [
        invalid.as_ref().map(|why| format!("invalid: {why}")),
        conflict.as_ref().map(|other| format!("conflict: collides with {other}")),
    ];
    let detail = marks.into_iter().flatten().reduce(|a, b| format!("{a}; {b}"));
    let remark = detail.as_ref().map(|detail| format!(" [{detail}]")).unwrap_or_default();
    let member_status = if input_status == "released" { input_status } else { "allocated" };
    for (name, status) in [(input, input_status)]
        .into_iter()
        .chain(members.iter().map(|member| (member, member_status)))
    {
        let cells = [
            Some(&*name.u_label),
            Some(&name.a_label),
            Some(owner),
            Some(&input.u_label),
            Some(status),
            detail.as_deref(),
        ]
        .map(Cell::from);
        if name == input {
            rows.write(&cells, format_args!("{name}: {status}, owner {owner}{remark}"))?;
        } else {
            rows.write(&cells, format_args!("  {name}: {status}"))?;
        }
    }
    Ok(())
}

/// The row for a label that is not stored.
fn write_status(
    label: &str,
    status: &str,
    detail: Option<&str>,
    input: Option<&Name>,
    rows: &mut Rows,
) -> io::Result<()> {
    let a_label = lgr::to_a_label(label).ok();
    let cells = [
        Some(label),
        a_label.as_deref(),
        None,
        input.map(|input| &*input.u_label),
        Some(status),
        detail,
    ]
    .map(Cell::from);
    let detail = detail.map(|detail| format!(": {detail}")).unwrap_or_default();
    rows.write(&cells, format_args!("{label}: {status}{detail}"))
}

/// Writes a refusal as a row. Any other error ends the command.
fn write_refusal(label: &str, error: Error, rows: &mut Rows) -> Result<()> {
    let Error::Refused(refusal) = error else { return Err(error.into()) };
    let input = match &refusal {
        Refusal::Taken(input) | Refusal::Blocked(input) => Some(input),
        _ => None,
    };
    Ok(write_status(label, "refused", Some(&refusal.to_string()), input, rows)?)
}

/// Runs `write` on a result, or writes the refusal.
fn answer<T>(
    label: &str,
    result: Result<T, Error>,
    format: Format,
    write: impl FnOnce(T, &mut Rows) -> Result<()>,
) -> Result<Answer> {
    let mut rows = Rows::new(format, &ZoneRow::COLUMNS[..6]);
    let granted = result.is_ok();
    let written = match result {
        Ok(value) => write(value, &mut rows),
        Err(error) => write_refusal(label, error, &mut rows),
    };
    // The exit status is the answer, so it holds even if nobody reads the rows.
    match written.and_then(|()| Ok(rows.finish()?)) {
        Err(error) if !crate::is_closed_pipe(&error) => Err(error),
        _ => Ok(Answer::yes_if(granted)),
    }
}

pub fn report(
    label: &str,
    result: Result<Registration, Error>,
    status: &str,
    format: Format,
) -> Result<Answer> {
    answer(label, result, format, |registration, rows| write_bundle(&registration, status, rows))
}

pub fn check(label: &str, result: Result<Vec<Name>, Error>, format: Format) -> Result<Answer> {
    answer(label, result, format, |bundle, rows| {
        Ok(bundle.iter().try_for_each(|name| {
            write_status(&name.u_label, "available", None, bundle.first(), rows)
        })?)
    })
}

pub fn show(label: &str, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
    let found = zone.find(label).and_then(|found| Ok(found.ok_or(Refusal::NotRegistered)?));
    answer(label, found, format, |registration, rows| {
        write_bundle(&registration, "registered", rows)?;
        let a_label = lgr::to_a_label(label).ok();
        let mut stored = registration.members.iter().chain([&registration.input]);
        if !stored.any(|name| a_label.as_deref() == Some(&name.a_label)) {
            write_status(label, "blocked", None, Some(&registration.input), rows)?;
        }
        Ok(())
    })
}

pub fn write_findings(findings: &[Finding], format: Format) -> io::Result<()> {
    let mut rows = Rows::new(format, &["label", "a_label", "problem", "detail"]);
    for Finding { label, problem, .. } in findings {
        let kind = if matches!(problem, Problem::Collides(_)) { "conflict" } else { "invalid" };
        let detail = problem.to_string();
        rows.write(
            &[&label.u_label, &label.a_label, kind, &detail].map(Cell::from),
            format_args!("{label}: {kind}: {detail}"),
        )?;
    }
    rows.finish()
}
