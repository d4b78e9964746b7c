//! Moving a zone to another table.

use std::fmt;

use lgr_tables::{Disposition, Table};
use rusqlite::{Connection, Result};

use crate::{
    Name, Options, Refusal, admission,
    registration::{self, Id},
};

/// A stored label that another table would not have admitted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The label: an input label, or an allocated member.
    pub label: Name,
    /// What is wrong with it.
    pub problem: Problem,
    registration: Id,
    rival: Option<Id>,
}

/// What another table has against a stored label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// It would be refused as an input label.
    Invalid(Refusal),
    /// It is no longer an allocatable variant of this input label.
    NotAllocatable(Name),
    /// It collides with the registration of this input label.
    Collides(Name),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(refusal) => refusal.fmt(f),
            Self::NotAllocatable(input) => write!(f, "not an allocatable variant of {input}"),
            Self::Collides(other) => write!(f, "collides with {other}"),
        }
    }
}

pub(crate) struct Survey {
    pub findings: Vec<Finding>,
}

/// Tests every label under `table`. The new keys are left in a temporary table, which `SQLite` sorts
/// on disk, and which goes with the transaction unless [`Survey::apply`] follows.
pub(crate) fn survey(db: &Connection, table: &Table, options: Options) -> Result<Survey> {
    db.execute_batch("CREATE TEMP TABLE rekeyed (u_label TEXT, a_label TEXT, registration INTEGER, bucket_key TEXT)")?;
    let mut findings = Vec::new();
    let mut rekey = db.prepare("INSERT INTO rekeyed VALUES (?, ?, ?, ?)")?;
    let mut labels = db.prepare("SELECT u_label, a_label, registration, is_input FROM label")?;
    let mut rows = labels.query([])?;
    while let Some(row) = rows.next()? {
        let (label, id) = (Name::from_row(row)?, row.get(2)?);
        rekey.execute((
            &label.u_label,
            &label.a_label,
            id,
            table.bucket_key(&label.u_label).to_string(),
        ))?;
        let problem = if row.get(3)? {
            admission::vet(table, options, &label).err().map(Problem::Invalid)
        } else {
            let input = registration::input(db, id)?;
            let disposition = table
                .variant_of(&input.u_label, &label.u_label)
                .map(|variant| variant.disposition());
            (!matches!(disposition, Some(Disposition::Allocatable | Disposition::Activated)))
                .then_some(Problem::NotAllocatable(input))
        };
        findings.extend(problem.map(|problem| Finding {
            label,
            problem,
            registration: id,
            rival: None,
        }));
    }

    let mut sorted = db.prepare("SELECT u_label, a_label, registration, bucket_key FROM rekeyed ORDER BY bucket_key, registration")?;
    let mut rows = sorted.query([])?;
    let (mut bucket, mut bucket_key) = (Vec::new(), String::new());
    while let Some(row) = rows.next()? {
        let key = row.get(3)?;
        if key != bucket_key {
            collisions(db, table, &std::mem::take(&mut bucket), &mut findings)?;
            bucket_key = key;
        }
        bucket.push((Name::from_row(row)?, row.get(2)?));
    }
    collisions(db, table, &bucket, &mut findings)?;
    // A registration's input label says more than its members do, so it comes first.
    findings.sort_by_key(|finding| {
        (finding.registration, !matches!(finding.problem, Problem::Invalid(_)))
    });
    Ok(Survey { findings })
}

fn collisions(
    db: &Connection,
    table: &Table,
    bucket: &[(Name, Id)],
    findings: &mut Vec<Finding>,
) -> Result<()> {
    for (label, id) in bucket {
        let mut others = bucket.iter().filter(|(_, other)| other != id);
        if let Some(&(_, rival)) =
            others.find(|(other, _)| table.collides(&label.u_label, &other.u_label))
        {
            let problem = Problem::Collides(registration::input(db, rival)?);
            findings.push(Finding {
                label: label.clone(),
                problem,
                registration: *id,
                rival: Some(rival),
            });
        }
    }
    Ok(())
}

impl Survey {
    pub fn apply(&self, db: &Connection, table_name: &str, table_xml: &str) -> Result<()> {
        db.execute(
            "UPDATE zone SET generation = generation + 1, table_name = ?, table_xml = ?",
            [table_name, table_xml],
        )?;
        db.execute_batch(
            "UPDATE label SET bucket_key = rekeyed.bucket_key FROM rekeyed
                 WHERE rekeyed.a_label = label.a_label AND rekeyed.bucket_key != label.bucket_key;
             UPDATE registration SET invalid = NULL, conflict = NULL
                 WHERE invalid IS NOT NULL OR conflict IS NOT NULL;
             DROP TABLE rekeyed;",
        )?;
        let mut mark = db.prepare("UPDATE registration SET invalid = coalesce(invalid, ?), conflict = coalesce(conflict, ?) WHERE id = ?")?;
        for Finding { label, problem, registration, rival } in &self.findings {
            let invalid = rival.is_none().then(|| format!("{}: {problem}", label.u_label));
            mark.execute((invalid, rival, registration))?;
        }
        Ok(())
    }
}
