//! Tests every stored label against a set of tables: to change to them, or to verify the zone.

use std::collections::HashMap;

use lgr_labels::internal::Memo;

use crate::{
    Error, Finding, Name, Problem, Refusal,
    database::sqlite::sql::scratch,
    model::{registration::Id, tld::TldId},
    rules::generation,
    sql::Storage,
    view::{View, admit::refusal, bucket::Bucket},
};

/// What a survey has worked out.
pub struct Survey {
    pub findings: Vec<Finding>,
    /// Each label's key, and the registrations that change their table.
    scratch: Box<dyn Storage>,
}

const SCRATCH: &str =
    "CREATE TABLE rekeyed (u_label, a_label, tld, registration, set_id, bucket_key, is_new);
    CREATE TABLE moved (id, table_name)";

/// A label, with its registration and the first of that one's set.
struct Rekeyed {
    id: Id,
    set: Id,
    label: Name,
}

/// A label's forms and its TLD.
type Label = (String, String, TldId);

impl View<'_> {
    /// Tests every label under this view's tables, which need not be the stored ones.
    pub fn survey(self) -> Result<Survey, Error> {
        let scratch = scratch(SCRATCH)?;
        let mut findings = Vec::new();
        let query = "SELECT u_label, a_label, tld, id, coalesce(joined, id), is_input, table_name, bucket_key
            FROM registration CROSS JOIN label WHERE registration = id ORDER BY id, NOT is_input, a_label";
        // Those of the registration that is being read. Its members follow its primary label.
        let mut primary = Name::default();
        let mut table = None;
        self.db.each(query, |row: (Label, Id, Id, bool, Option<String>, String)| {
            let ((u_label, a_label, tld), id, set, is_input, recorded, old_key) = row;
            let key = &self.tables.key(self.db, &a_label)?;
            let row = (&u_label, &a_label, tld, id, set, key, *key != old_key);
            scratch.execute("INSERT INTO rekeyed VALUES (?, ?, ?, ?, ?, ?, ?)", row)?;
            let label = self.under(tld, Name::new(u_label, a_label));
            let problem = if is_input {
                let vetted = self.vet_again(&label, recorded.as_deref())?;
                primary = label.clone();
                table = vetted.clone().unwrap_or_else(|_| recorded.clone());
                if table != recorded {
                    scratch.execute("INSERT INTO moved VALUES (?, ?)", (id, &table))?;
                }
                vetted.err().map(Problem::Invalid)
            } else {
                let is_allocatable = self.is_allocatable(&label, &primary, table.as_deref())?;
                (!is_allocatable).then(|| Problem::NotAllocatable(primary.clone()))
            };
            findings.extend(problem.map(|problem| Finding::new(id, label, problem)));
            Ok::<_, Error>(())
        })?;
        self.collisions(&*scratch, &mut findings)?;
        // A registration's input label says more than its members do, so it comes first.
        findings.sort_by_key(|finding| {
            (finding.registration, !matches!(finding.problem, Problem::Invalid(_)))
        });
        Ok(Survey { findings, scratch })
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

    fn collisions(self, scratch: &dyn Storage, findings: &mut Vec<Finding>) -> Result<(), Error> {
        let query = "SELECT u_label, a_label, tld, registration, set_id, bucket_key FROM rekeyed ORDER BY bucket_key, registration, a_label";
        let mut rows = Vec::new();
        let mut last_key = String::new();
        scratch.each(query, |(u_label, a_label, tld, id, set, key)| {
            if key != last_key {
                self.collisions_among(&mut rows, findings)?;
                last_key = key;
            }
            let label = self.under(tld, Name::new(u_label, a_label));
            rows.push(Rekeyed { id, set, label });
            Ok::<_, Error>(())
        })?;
        self.collisions_among(&mut rows, findings)
    }

    /// Tests the labels with one key, and empties the list.
    fn collisions_among(
        self,
        rows: &mut Vec<Rekeyed>,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Error> {
        let is_one_set = rows.windows(2).all(|pair| pair[0].set == pair[1].set);
        if is_one_set {
            rows.clear();
            return Ok(());
        }
        // The search for rivals does not ask which labels are primary.
        let stored =
            rows.iter().map(|row| (row.id, row.label.tld_id(), row.label.a_label.clone(), false));
        let mut bucket: Bucket = stored.collect();
        let sets: HashMap<_, _> = rows.iter().map(|row| (row.id, row.set)).collect();
        let memo = &mut Memo::default();
        for Rekeyed { id, set, label } in rows.drain(..) {
            let is_in_own_set = |other| Ok(sets[&other] == set);
            if let Some(rival) =
                bucket.first_rival(self.tables, self.db, &label.a_label, memo, is_in_own_set)?
            {
                let found = Finding::new(id, label, Problem::Collides(self.input(rival)?));
                findings.push(Finding { rival: Some(rival), ..found });
            }
        }
        Ok(())
    }

    /// Stores what a survey has worked out.
    pub fn apply(self, Survey { findings, scratch }: &Survey) -> Result<(), Error> {
        let db = self.db;
        generation::advance(db)?;
        let query = "SELECT bucket_key, a_label, tld FROM rekeyed WHERE is_new ORDER BY a_label";
        scratch.each(query, |row: Label| {
            db.execute("UPDATE label SET bucket_key = ? WHERE a_label = ? AND tld = ?", row)
        })?;
        scratch.each("SELECT table_name, id FROM moved", |row: (Option<String>, Id)| {
            db.execute("UPDATE registration SET table_name = ? WHERE id = ?", row)
        })?;
        self.rekey_reserved()?;
        let query = "UPDATE registration SET invalid = NULL, conflict = NULL WHERE invalid IS NOT NULL OR conflict IS NOT NULL";
        db.execute(query, ())?;
        findings.iter().try_for_each(|finding| self.mark(finding))?;
        db.execute(
            "UPDATE registration SET is_exempted = FALSE WHERE is_exempted AND conflict IS NULL",
            (),
        )
    }

    pub fn mark(
        self,
        Finding { label, problem, registration, rival }: &Finding,
    ) -> Result<(), Error> {
        let invalid = rival.is_none().then(|| format!("{}: {problem}", label.u_label));
        let query = "UPDATE registration SET invalid = coalesce(invalid, ?), conflict = coalesce(conflict, ?) WHERE id = ?";
        self.db.execute(query, (invalid, rival, registration))
    }

    /// Damage, and whatever a survey finds that is not marked.
    pub fn verify(self) -> Result<Vec<Finding>, Error> {
        let whole = |what| Finding::new(0, Name::default(), Problem::Damaged(what));
        let damage = match self.damage() {
            Err(Error::Damaged(what)) => vec![what],
            other => other?,
        };
        if !damage.is_empty() {
            return Ok(damage.into_iter().map(whole).collect());
        }

        let mut findings = Vec::new();
        let query = "SELECT u_label, a_label, tld, registration, bucket_key FROM label ORDER BY a_label, tld";
        self.db.each(query, |((u_label, a_label, tld), id, key): (Label, Id, String)| {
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
            Ok::<_, Error>(())
        })?;
        self.verify_reserved(&mut findings)?;
        for finding in self.survey()?.findings {
            let held = self.head(finding.registration)?;
            let is_marked = if finding.rival.is_some() {
                held.conflict.is_some()
            } else {
                held.invalid.is_some()
            };
            if !is_marked {
                findings.push(finding);
            }
        }
        Ok(findings)
    }

    fn damage(self) -> Result<Vec<String>, Error> {
        let queries = [
            "SELECT 'a row of `label` belongs to no registration' FROM label
                WHERE NOT EXISTS (SELECT 1 FROM registration WHERE id = label.registration) LIMIT 100",
            "SELECT 'a row of `registration` belongs to no registration' FROM registration AS own
                WHERE conflict IS NOT NULL AND NOT EXISTS (SELECT 1 FROM registration WHERE id = own.conflict) LIMIT 100",
            "SELECT 'registration ' || id || ' has no one primary label' FROM registration
                WHERE (SELECT count(*) FROM label WHERE registration = id AND is_input) != 1",
            "SELECT 'the set of registration ' || a.id || ' has two holders' FROM registration AS a
                JOIN registration AS b ON b.joined = coalesce(a.joined, a.id)
                WHERE a.owner != b.owner OR coalesce(a.registrar, '') != coalesce(b.registrar, '')",
        ];
        let mut found = self.db.damage()?;
        for query in queries {
            self.db.each(query, |what| {
                found.push(what);
                Ok::<_, Error>(())
            })?;
        }
        Ok(found)
    }
}
