//! Two labels or names side by side, compared as a search of a list would compare them.

use lgr::{Table, Tables, to_a_label, to_u_label};

use crate::{
    Options,
    compared::{Compared, ROW},
};

/// What two pieces of text come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// The labels of the name in each, in lower case and in Unicode form.
    labels: [Vec<String>; 2],
    /// The same with each capital `I` read as the `l` that it looks like.
    as_seen: [Vec<String>; 2],
}

impl Comparison {
    /// Reads two labels, or two names, URLs or mail addresses.
    ///
    /// # Errors
    ///
    /// Why they cannot be compared without the risk of missing a collision.
    pub fn new(texts: [&str; 2]) -> Result<Self, String> {
        let labels = [labels_in(texts[0])?, labels_in(texts[1])?];
        let [is_one_label, is_other_one_label] = labels.each_ref().map(|name| name.len() == 1);
        if is_one_label != is_other_one_label {
            return Err("one is a label and the other a whole name; give two of a kind".into());
        }
        let as_seen = texts.map(|text| labels_in(&text.replace('I', "l")).unwrap_or_default());
        Ok(Self { labels, as_seen })
    }

    /// The label or the host in each text.
    #[must_use]
    pub fn names(&self) -> [String; 2] {
        self.labels.each_ref().map(|labels| labels.join("."))
    }

    /// The suffix that the names share, in ASCII form.
    #[must_use]
    pub fn suffix(&self) -> String {
        let ascii =
            |label: &String| to_a_label(label).map_or_else(|_| label.clone(), |it| it.to_string());
        let shared = self.right_to_left().take_while(|[a, b]| a == b);
        let mut labels: Vec<_> = shared.map(|[label, _]| ascii(label)).collect();
        labels.reverse();
        labels.join(".")
    }

    /// The labels in front of that suffix. There are none if one name ends the other.
    #[must_use]
    pub fn deciding(&self) -> Option<[&String; 2]> {
        self.right_to_left().find(|[a, b]| a != b)
    }

    /// Whether the names are the same, or their deciding labels collide.
    #[must_use]
    pub fn collides(&self, tables: &Tables) -> bool {
        self.labels[0] == self.labels[1]
            || self.deciding().is_some_and(|[a, b]| tables.as_set().collides(a, b))
    }

    /// Whether the deciding labels collide in one table.
    #[must_use]
    pub fn collides_in(&self, table: &Table) -> bool {
        self.deciding().is_some_and(|[a, b]| table.collides(a, b))
    }

    /// A label of each name, at any level, that differ and yet look alike.
    #[must_use]
    pub fn look_alikes(&self, confusables: &Tables) -> Option<[&String; 2]> {
        // Each label with its readings, from the right.
        let readings = |side: usize| {
            let labels = self.labels[side].iter().enumerate().rev();
            labels.flat_map(move |(index, label)| {
                let as_seen = self.as_seen[side].get(index).unwrap_or(label);
                [(label, label), (label, as_seen)]
            })
        };
        for (a, a_reading) in readings(0) {
            for (b, b_reading) in readings(1) {
                if a != b && confusables.as_set().collides(a_reading, b_reading) {
                    return Some([a, b]);
                }
            }
        }
        None
    }

    fn right_to_left(&self) -> impl Iterator<Item = [&String; 2]> {
        let [a, b] = &self.labels;
        a.iter().rev().zip(b.iter().rev()).map(<[_; 2]>::from)
    }
}

/// The labels of the one name in a text.
fn labels_in(text: &str) -> Result<Vec<String>, String> {
    let record = Options::default().names(true).every_level(true).read_one(text);
    let Compared { names, doubt, .. } = Compared::with_bare_labels(&record);
    match (&names[..], doubt) {
        (_, Some(doubt)) if doubt == ROW => Err(format!(
            "`{text}` has a comma, a quote or the like; give only the label or the name"
        )),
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
