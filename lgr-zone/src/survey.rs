//! Tests every stored label against a set of tables: to change to them, or to verify the zone.

use std::{collections::HashMap, fmt};

use lgr_labels::Memo;

use crate::{
    Error, Name, Refusal,
    admission::refusal,
    bucket::{Bucket, Id},
    error::Stored,
    queries::View,
};

/// A stored label that the tables would not have admitted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The label: an input label, or a member. It is empty for damage to the file as a whole.
    pub label: Name,
    /// What is wrong with it.
    pub problem: Problem,
    registration: Id,
    rival: Option<Id>,
}

/// What is wrong with a stored label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// It would be refused as an input label.
    Invalid(Refusal),
    /// It is no longer an allocatable variant of this input label.
    NotAllocatable(Name),
    /// It collides with the registration of this input label.
    Collides(Name),
    /// The file contradicts itself.
    Damaged(String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(refusal) => refusal.fmt(f),
            Self::NotAllocatable(input) => write!(f, "not an allocatable variant of {input}"),
            Self::Collides(other) => write!(f, "collides with {other}"),
            Self::Damaged(what) => f.write_str(what),
        }
    }
}

impl Finding {
    pub(crate) const fn new(registration: Id, label: Name, problem: Problem) -> Self {
        Self { label, problem, registration, rival: None }
    }
}

/// A survey's new keys and tables wait here, where `SQLite` can sort them on disk.
const SCRATCH: &str = "DROP TABLE IF EXISTS temp.rekeyed; DROP TABLE IF EXISTS temp.moved;
    CREATE TEMP TABLE rekeyed (u_label TEXT, a_label TEXT, tld INTEGER, registration INTEGER, set_id INTEGER, bucket_key TEXT);
    CREATE TEMP TABLE moved (id INTEGER PRIMARY KEY, table_name TEXT)";

impl View<'_> {
    /// Tests every label under this view's tables, which need not be the stored ones.
    pub fn survey(self) -> Result<Vec<Finding>, Error> {
        self.db.execute_batch(SCRATCH).stored()?;
        let mut findings = Vec::new();
        let query = "SELECT u_label, a_label, tld, id, coalesce(joined, id), is_input, table_name FROM registration
            CROSS JOIN label ON registration = id ORDER BY id, NOT is_input";
        let mut query = self.db.prepare(query).stored()?;
        let (mut primary, mut table) = (Name::default(), None);
        for row in query.query_map([], |row| row.try_into()).stored()? {
            let (u_label, a_label, tld, id, set, is_input, recorded): (
                _,
                _,
                _,
                _,
                Id,
                _,
                Option<String>,
            ) = row.stored()?;
            let label = self.under(tld, Name::new(u_label, a_label));
            let key = self.tables.key(self.db, &label.a_label)?;
            self.execute(
                "INSERT INTO rekeyed VALUES (?, ?, ?, ?, ?, ?)",
                (&label.u_label, &label.a_label, tld, id, set, key),
            )?;
            let problem = if is_input {
                let vetted = self.vet_again(&label, recorded.as_deref())?;
                (primary, table) =
                    (label.clone(), vetted.clone().unwrap_or_else(|_| recorded.clone()));
                if table != recorded {
                    self.execute("INSERT OR REPLACE INTO moved VALUES (?, ?)", (id, &table))?;
                }
                vetted.err().map(Problem::Invalid)
            } else {
                let is_allocatable = self.is_allocatable(&label, &primary, table.as_deref())?;
                (!is_allocatable).then(|| Problem::NotAllocatable(primary.clone()))
            };
            findings.extend(problem.map(|problem| Finding::new(id, label, problem)));
        }
        self.collisions(&mut findings)?;
        // A registration's input label says more than its members do, so it comes first.
        findings.sort_by_key(|finding| {
            (finding.registration, !matches!(finding.problem, Problem::Invalid(_)))
        });
        Ok(findings)
    }

    /// A label stays under its table while its TLD offers that, and otherwise goes to any that
    /// accepts it. A plain LDH label can always do without.
    pub fn vet_again(
        self,
        label: &Name,
        recorded: Option<&str>,
    ) -> Result<Result<Option<String>, Refusal>, Error> {
        let kept = recorded.filter(|name| self.tables.offered(label.tld(), name).is_ok());
        let mut vetted = refusal(self.vet(label, kept))?;
        if kept.is_some() && label.u_label.is_ascii() && matches!(vetted, Err(Refusal::Invalid(_)))
        {
            vetted = refusal(self.vet(label, None))?;
        }
        Ok(vetted.map(|entry| entry.map(|entry| entry.name.clone())))
    }

    fn collisions(self, findings: &mut Vec<Finding>) -> Result<(), Error> {
        let query = "SELECT u_label, a_label, tld, registration, set_id, bucket_key FROM rekeyed ORDER BY bucket_key, registration, a_label";
        let mut query = self.db.prepare(query).stored()?;
        let (mut rows, mut last_key) = (Vec::new(), String::new());
        for row in query.query_map([], |row| row.try_into()).stored()? {
            let (u_label, a_label, tld, id, set, key) = row.stored()?;
            if key != last_key {
                self.collisions_among(&mut rows, findings)?;
                last_key = key;
            }
            rows.push((id, set, self.under(tld, Name::new(u_label, a_label))));
        }
        self.collisions_among(&mut rows, findings)
    }

    /// Tests the labels with one key, each with its registration and its set, and empties them.
    fn collisions_among(
        self,
        rows: &mut Vec<(Id, Id, Name)>,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Error> {
        if rows.iter().all(|row| row.1 == rows[0].1) {
            rows.clear();
            return Ok(());
        }
        let mut bucket: Bucket =
            rows.iter().map(|(id, _, name)| (*id, name.tld_id(), name.a_label.clone())).collect();
        let sets: HashMap<_, _> = rows.iter().map(|&(id, set, _)| (id, set)).collect();
        let (tables, memo) = ((self.tables, self.db), &mut Memo::default());
        for (id, set, label) in rows.drain(..) {
            if let Some(rival) =
                bucket.first_rival(tables, &label.a_label, memo, |it| Ok(sets[&it] == set))?
            {
                let found = Finding::new(id, label, Problem::Collides(self.input(rival)?));
                findings.push(Finding { rival: Some(rival), ..found });
            }
        }
        Ok(())
    }

    /// Stores what the last [survey](Self::survey) worked out.
    pub fn apply(self, findings: &[Finding]) -> Result<(), Error> {
        let batch = "UPDATE zone SET generation = generation + 1;
             UPDATE label SET bucket_key = rekeyed.bucket_key FROM rekeyed
                 WHERE rekeyed.a_label = label.a_label AND rekeyed.bucket_key != label.bucket_key;
             UPDATE registration SET table_name = moved.table_name FROM moved WHERE moved.id = registration.id;
             UPDATE registration SET invalid = NULL, conflict = NULL
                 WHERE invalid IS NOT NULL OR conflict IS NOT NULL;
             DROP TABLE rekeyed; DROP TABLE moved;";
        self.db.execute_batch(batch).stored()?;
        self.rekey_reserved()?;
        findings.iter().try_for_each(|finding| self.mark(finding))?;
        self.execute(
            "UPDATE registration SET is_exempted = 0 WHERE is_exempted AND conflict IS NULL",
            [],
        )
    }

    pub fn mark(
        self,
        Finding { label, problem, registration, rival }: &Finding,
    ) -> Result<(), Error> {
        let invalid = rival.is_none().then(|| format!("{}: {problem}", label.u_label));
        let query = "UPDATE registration SET invalid = coalesce(invalid, ?), conflict = coalesce(conflict, ?) WHERE id = ?";
        self.execute(query, (invalid, rival, registration))
    }

    /// Damage, and whatever a survey finds that is not marked.
    pub fn verify(self) -> Result<Vec<Finding>, Error> {
        let whole = |what| Finding::new(0, Name::default(), Problem::Damaged(what));
        match self.damage() {
            Ok(damage) if damage.is_empty() => {}
            Ok(damage) => return Ok(damage.into_iter().map(whole).collect()),
            Err(Error::Damaged(what)) => return Ok(vec![whole(what)]),
            Err(error) => return Err(error),
        }
        let mut findings = Vec::new();
        let mut query = self
            .db
            .prepare("SELECT u_label, a_label, tld, registration, bucket_key FROM label")
            .stored()?;
        for row in query.query_map([], |row| row.try_into()).stored()? {
            let (u_label, a_label, tld, id, key): (_, _, _, _, String) = row.stored()?;
            let label = self.under(tld, Name::new(u_label, a_label));
            let encoded = Name::parse(&label.u_label)
                .map_or_else(|_| label.u_label.clone(), |name| name.a_label);
            let faults = [
                (encoded != label.a_label, "its two forms are not the same label"),
                (key != self.tables.key(self.db, &label.a_label)?, "its bucket key is wrong"),
            ];
            for (_, what) in faults.into_iter().filter(|&(is_wrong, _)| is_wrong) {
                findings.push(Finding::new(id, label.clone(), Problem::Damaged(what.into())));
            }
        }
        self.verify_reserved(&mut findings)?;
        for finding in self.survey()? {
            let held = self.head(finding.registration)?;
            let is_marked = if finding.rival.is_some() {
                held.conflict.is_some()
            } else {
                held.invalid.is_some()
            };
            findings.extend((!is_marked).then_some(finding));
        }
        Ok(findings)
    }

    fn damage(self) -> Result<Vec<String>, Error> {
        let queries = [
            "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'",
            "SELECT 'a row of `' || \"table\" || '` belongs to no registration' FROM pragma_foreign_key_check LIMIT 100",
            "SELECT 'registration ' || id || ' has no one primary label' FROM registration
                WHERE (SELECT count(*) FROM label WHERE registration = id AND is_input) != 1",
            "SELECT 'the set of registration ' || a.id || ' has two holders' FROM registration AS a
                JOIN registration AS b ON b.joined = coalesce(a.joined, a.id)
                WHERE a.owner != b.owner OR coalesce(a.registrar, '') != coalesce(b.registrar, '')",
        ];
        let found: Result<Vec<_>, _> =
            queries.iter().map(|query| self.all(query, [], |row| row.get(0))).collect();
        Ok(found?.concat())
    }
}
