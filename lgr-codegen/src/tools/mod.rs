//! Work on rulesets for people rather than for builds: lints, differences and renderings.

mod automata;
mod diff;
mod disagreement;
mod excess;
mod explore;
mod grading;
mod harmonize;
mod html;
mod intersect;
mod language;
mod lint;
mod mutation;
mod page;
mod populate;
mod prose;
mod regex;
mod review;
mod samples;
mod search;
mod subset;
mod summary;
mod text;
mod union;
mod upgrade;

pub use self::{
    diff::{Aspect, Change, lines as change_lines},
    disagreement::Disagreement,
    grading::Grade,
    review::{Finding, Review},
    samples::{Sample, Samples},
    subset::Subset,
    text::{Text, TextOptions},
    upgrade::{Member, Upgrade},
};
use crate::model::{Lgr, RuleUse, describe};

impl Lgr {
    fn variant_sets(&self) -> Vec<Vec<&[char]>> {
        crate::model::variant_sets(
            self.mappings().map(|(source, variant)| (source, &variant.target[..])),
        )
    }
}

fn context_text(context: Option<&RuleUse>) -> String {
    match context {
        Some(RuleUse { rule, negated: false, .. }) => format!("when `{rule}`"),
        Some(RuleUse { rule, negated: true, .. }) => format!("not when `{rule}`"),
        None => "anywhere".into(),
    }
}

/// A count with the words that fit it, as in `1 letter is` and `2 letters are`.
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The first few things, and how many more there are.
fn list(things: impl IntoIterator<Item = impl ToString>) -> String {
    const SHOWN: usize = 10;
    let things: Vec<_> = things.into_iter().map(|thing| thing.to_string()).collect();
    let shown = things[..things.len().min(SHOWN)].join(", ");
    match things.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
