//! Two labels or names side by side, compared as a search of a list would compare them.

use lgr::{Table, Tables, to_u_label};

use crate::{Options, compared::Compared};

/// What two pieces of text come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// The label or the host in each, in lower case and in Unicode form.
    pub names: [String; 2],
    /// The labels in front of the suffix that the names share. There are none if one name ends the other.
    pub labels: Option<[String; 2]>,
}

impl Comparison {
    /// Reads two labels, or two names, URLs or mail addresses.
    ///
    /// # Errors
    ///
    /// Why they cannot be compared without the risk of missing a collision.
    pub fn new(texts: [&str; 2]) -> Result<Self, String> {
        let [a, b] = [labels_in(texts[0])?, labels_in(texts[1])?];
        if (a.len() == 1) != (b.len() == 1) {
            return Err("one is a label and the other a whole name; give two of a kind".into());
        }
        let mut from_the_right = a.iter().rev().zip(b.iter().rev());
        let labels = from_the_right.find(|(a, b)| a != b).map(|(a, b)| [a.clone(), b.clone()]);
        Ok(Self { names: [a.join("."), b.join(".")], labels })
    }

    /// Whether those labels collide.
    #[must_use]
    pub fn collides(&self, tables: &Tables) -> bool {
        self.labels.as_ref().is_some_and(|[a, b]| tables.as_set().collides(a, b))
    }

    /// The same in one table.
    #[must_use]
    pub fn collides_in(&self, table: &Table) -> bool {
        self.labels.as_ref().is_some_and(|[a, b]| table.collides(a, b))
    }
}

/// The labels of the one name in a text.
fn labels_in(text: &str) -> Result<Vec<String>, String> {
    let record = Options::default().names(true).every_level(true).read_one(text);
    let Compared { names, doubt, .. } = Compared::with_bare_labels(&record);
    match (&names[..], doubt) {
        (_, Some(doubt)) => Err(doubt),
        ([], None) => Err(format!("`{text}` has no name that could be imitated")),
        ([name], None) => {
            let decode =
                |label| to_u_label(label).map_or_else(|_| label.into(), |it| it.to_string());
            Ok(name.mapped.split('.').map(decode).collect())
        }
        (_, None) => Err(format!("`{text}` may mean several names; give one")),
    }
}
