//! Work on rulesets for people rather than for builds: lints, differences and renderings.

mod diff;
mod disagreement;
mod excess;
mod explore;
mod harmonize;
mod html;
mod intersect;
mod language;
mod lint;
mod page;
mod populate;
mod prose;
mod review;
mod summary;
mod union;

pub use self::{
    diff::{Aspect, Change},
    disagreement::Disagreement,
    review::{Finding, Grade, Review},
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
