//! The work that is timed.

use std::hint::black_box;

use lgr::Tables;

/// One list of labels, in each form that an operation takes.
pub struct Forms<T> {
    pub as_given: T,
    pub u_labels: T,
    pub a_labels: T,
}

impl<T> Forms<T> {
    pub fn map<'a, U>(&'a self, convert: impl Fn(&'a T) -> U) -> Forms<U> {
        Forms {
            as_given: convert(&self.as_given),
            u_labels: convert(&self.u_labels),
            a_labels: convert(&self.a_labels),
        }
    }
}

impl Forms<Vec<String>> {
    /// A label that cannot be converted stays as it is.
    pub fn new(as_given: Vec<String>) -> Self {
        let u_label = |label: &String| match lgr::to_u_label(label) {
            Ok(decoded) => decoded.to_string(),
            Err(_) => label.clone(),
        };
        let a_label = |label: &String| match lgr::to_a_label(label) {
            Ok(encoded) => encoded.to_string(),
            Err(_) => label.clone(),
        };
        let u_labels = as_given.iter().map(u_label).collect();
        let a_labels = as_given.iter().map(a_label).collect();
        Self { as_given, u_labels, a_labels }
    }
}

/// Does some work on each label, and gives the number for which it succeeds.
pub type Pass<'a> = Box<dyn Fn() -> usize + 'a>;

pub struct Operation<'a> {
    pub name: &'static str,
    pub pass: Pass<'a>,
}

/// What can be timed with these tables, in the order of the rows.
pub fn operations<'a>(tables: &'a Tables, labels: &'a Forms<Vec<&'a str>>) -> Vec<Operation<'a>> {
    let Forms { as_given, u_labels, a_labels } = labels;
    let set = tables.as_set();
    let common = set.common();

    let mut passes: Vec<(_, Pass<'_>)> = match tables.only() {
        Some(table) => vec![
            ("is_valid", each(u_labels, |label| table.is_valid(label))),
            ("validate_all", Box::new(|| table.validate_all(u_labels, drop))),
            ("check", each(as_given, |label| table.check(label).is_ok())),
        ],
        None => vec![("accepting", each(as_given, move |label| set.accepting(label).count() > 0))],
    };
    let index_label =
        |label: &str, out: &mut String| common.index_label(label).write_to(out).is_ok();
    passes.push(("index_label", writing(u_labels, index_label)));

    for (name, labels) in [("check_u_label", u_labels), ("check_a_label", a_labels)] {
        passes.push((name, each(labels, move |label| set.check(label).is_ok())));
    }
    let bucket_key =
        move |label: &str, out: &mut String| set.bucket_key(label).write_to(out).is_ok();
    passes.push(("bucket_key", writing(u_labels, bucket_key)));
    passes.push(("check_all", Box::new(move || set.check_all(a_labels, drop))));

    passes.into_iter().map(|(name, pass)| Operation { name, pass }).collect()
}

fn each<'a>(labels: &'a [&str], test: impl Fn(&str) -> bool + 'a) -> Pass<'a> {
    Box::new(move || labels.iter().filter(|label| test(label)).count())
}

/// Writes into one buffer again and again, so that allocation is not timed.
fn writing<'a>(labels: &'a [&str], write: impl Fn(&str, &mut String) -> bool + 'a) -> Pass<'a> {
    Box::new(move || {
        let mut out = String::new();
        let mut written = 0;
        for label in labels {
            out.clear();
            written += usize::from(write(label, black_box(&mut out)));
        }
        written
    })
}
