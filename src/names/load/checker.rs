//! The front door for whole names.

use lgr_tables::Table;

use super::{
    verdict::{LabelVerdict, NameStatus, NameVerdict},
    zones::Zones,
};
use crate::{
    Tables, Verdict,
    mapping::map,
    names::{
        domain::{Domain, unicode},
        error::NameError,
        host::{Syntax, host_as},
        profile::Profile,
        ruling::Ruling,
    },
};

/// Answers both questions of a name, a URL or a mail address: whether the name is well formed, and
/// whether its registry would allow it.
///
/// It needs the features `load` and `names`.
///
/// ```
/// use lgr::{Tables, names::{NameChecker, Profile}};
///
/// let uk = Tables::open("uk")?;
/// let checker = NameChecker::new(Profile::Lookup).table(&uk);
/// assert!(checker.check("https://Київ.укр/").is_valid());
///
/// let reason = checker.check("www.мы.укр").reason.unwrap();
/// assert!(reason.starts_with("label 2, `мы`: U+044B at position 2"));
/// # Ok::<(), lgr::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct NameChecker<'a> {
    profile: Profile,
    scope: Option<Scope<'a>>,
    expected: Option<Syntax>,
}

/// The tables that have a say.
#[derive(Clone, Copy, Debug)]
enum Scope<'a> {
    Table(&'a Tables),
    Zones(&'a Zones),
}

impl<'a> NameChecker<'a> {
    /// One that applies the protocol alone.
    pub const fn new(profile: Profile) -> Self {
        Self { profile, scope: None, expected: None }
    }

    /// Has these tables judge every label but the last that has more than ASCII, in place of zones.
    ///
    /// A name that is one such label is valid if they allow it, and otherwise unchecked.
    pub const fn table(self, tables: &'a Tables) -> Self {
        Self { scope: Some(Scope::Table(tables)), ..self }
    }

    /// Has the zone with the longest suffix judge the label just below it, in place of a table.
    pub const fn zones(self, zones: &'a Zones) -> Self {
        Self { scope: Some(Scope::Zones(zones)), ..self }
    }

    /// Lets the heading of a column decide between a URL and a mail address.
    #[doc(hidden)]
    pub const fn expecting(self, expected: Option<Syntax>) -> Self {
        Self { expected, ..self }
    }

    /// The status alone, for long lists. It allocates no more than [`Domain::find`] does.
    #[must_use]
    pub fn status(&self, text: &str) -> NameStatus {
        let Ok(name) = &self.find(text) else { return NameStatus::Invalid };
        let (status, _) = self.decide(name);
        status
    }

    /// All that can be said of the name as a whole.
    #[must_use]
    pub fn check(&self, text: &str) -> NameVerdict {
        let name = match self.find(text) {
            Ok(name) => name,
            Err(error) => {
                return NameVerdict {
                    code: Some(error.cause().code()),
                    position: error.position(),
                    ..NameVerdict::unreadable(error.to_string())
                };
            }
        };
        let (status, ruling) = self.decide(&name);
        let refusal = ruling.filter(|_| status == NameStatus::Invalid).map(|it| Refusal::of(&it));
        let reason = match (status, ruling.zip(refusal.as_ref())) {
            (_, Some((it, refusal))) => {
                Some(format!("label {}, `{}`: {}", it.number, it.label, refusal.reason))
            }
            (NameStatus::Unchecked, _) => Some(self.why_unchecked(&name)),
            _ => None,
        };
        let in_zone = ruling.filter(|_| matches!(self.scope, Some(Scope::Zones(_))));
        NameVerdict {
            unicode: Some(name.to_unicode()),
            ascii: Some(name.as_ascii().into()),
            status,
            reason,
            suffix: in_zone.map(|it| unicode(it.suffix)),
            label: ruling.map(|it| it.label.to_string()),
            tables: ruling.map(|it| it.tables().map(Table::name).collect()),
            code: refusal.as_ref().map(|it| it.code),
            position: refusal.and_then(|it| it.position),
        }
    }

    /// A verdict on each label. There are none if the fault is that of the whole text.
    #[must_use]
    pub fn labels(&self, text: &str) -> Vec<LabelVerdict> {
        let name = match self.find(text) {
            Ok(name) => name,
            Err(error) => return self.labels_alone(text, &error),
        };
        let mut labels: Vec<_> =
            name.labels().map(|label| unjudged(label.to_string(), label.as_ascii())).collect();
        for ruling in self.rulings(&name) {
            let label = &mut labels[ruling.number - 1];
            label.status = NameStatus::Valid;
            if !ruling.is_allowed() {
                let refusal = Refusal::of(&ruling);
                label.status = NameStatus::Invalid;
                label.reason = Some(refusal.reason);
                label.code = Some(refusal.code);
                label.position = refusal.position;
            }
            label.tables = Some(ruling.tables().map(Table::name).collect());
        }
        labels
    }

    fn find(&self, text: &str) -> Result<Domain, NameError> {
        Domain::find_as(text, self.expected, self.profile)
    }

    /// For a name that breaks the protocol: what that says of each label by itself.
    fn labels_alone(&self, text: &str, error: &NameError) -> Vec<LabelVerdict> {
        let (Some(culprit), Ok(host)) = (error.label_number(), host_as(text, self.expected)) else {
            return Vec::new();
        };
        let name = if self.profile == Profile::Registration { host.into() } else { map(&host) };
        let faulty = |label: &str, error: &NameError| LabelVerdict {
            unicode: error.label().unwrap_or(label).into(),
            ascii: None,
            status: NameStatus::Invalid,
            reason: Some(error.detail().to_string()),
            tables: None,
            code: Some(error.cause().code()),
            position: error.position(),
        };
        let verdict = |(number, label)| match Domain::new(label, self.profile) {
            _ if number == culprit => faulty(label, error),
            Ok(alone) => unjudged(alone.to_unicode(), alone.as_ascii()),
            Err(error) => faulty(label, &error),
        };
        (1..).zip(name.split_terminator('.')).map(verdict).collect()
    }

    #[inline]
    fn rulings<'n>(&'n self, name: &'n Domain) -> impl Iterator<Item = Ruling<'n>> {
        let (mut below_last, mut single) = match self.scope {
            Some(Scope::Table(tables)) => {
                let allowed_alone = self.alone(name).filter(Ruling::is_allowed);
                (Some(name.under(tables.as_set())), allowed_alone)
            }
            Some(Scope::Zones(zones)) => (None, name.in_zones(zones)),
            None => (None, None),
        };
        // `flatten` and `chain` would make an iterator so large that moving it shows in a profile.
        core::iter::from_fn(move || single.take().or_else(|| below_last.as_mut()?.next()))
    }

    /// What the table would say of a name of one non-ASCII label.
    fn alone<'n>(&'n self, name: &'n Domain) -> Option<Ruling<'n>> {
        match self.scope {
            Some(Scope::Table(tables)) => name.alone(tables.as_set()),
            _ => None,
        }
    }

    fn why_unchecked(&self, name: &Domain) -> String {
        match self.alone(name) {
            Some(ruling) => format!(
                "one label may be a TLD, which the table does not judge; below a TLD it would fail: {}",
                Refusal::of(&ruling).reason
            ),
            None => "the name is below none of the zones".into(),
        }
    }

    /// The status, and the ruling that it rests on.
    fn decide<'n>(&'n self, name: &'n Domain) -> (NameStatus, Option<Ruling<'n>>) {
        // With no tables there is nothing to judge, and a long list is faster for not looking.
        let Some(scope) = self.scope else { return (NameStatus::Valid, None) };
        let mut last = None;
        for ruling in self.rulings(name) {
            if !ruling.is_allowed() {
                return (NameStatus::Invalid, Some(ruling));
            }
            last = Some(ruling);
        }
        match (scope, last) {
            (Scope::Zones(_), None) => (NameStatus::Unchecked, None),
            (_, None) if self.alone(name).is_some() => (NameStatus::Unchecked, None),
            _ => (NameStatus::Valid, last),
        }
    }
}

fn unjudged(unicode: String, ascii: &str) -> LabelVerdict {
    LabelVerdict {
        unicode,
        ascii: Some(ascii.into()),
        status: NameStatus::Unchecked,
        reason: None,
        tables: None,
        code: None,
        position: None,
    }
}

/// Why a label is not allowed.
struct Refusal {
    reason: String,
    code: &'static str,
    position: Option<usize>,
}

impl Refusal {
    fn of(ruling: &Ruling<'_>) -> Self {
        let label = ruling.label.to_unicode();
        let verdict = Verdict::in_set(ruling.set, &label);
        let code = verdict.code().unwrap_or("disposition");
        let position = verdict.position();
        let reason = verdict.reason.unwrap_or_else(|| {
            let table = ruling.set.table_for(&label).name();
            format!("the table `{table}` gives it the disposition `{}`", verdict.disposition)
        });
        Self { reason, code, position }
    }
}
