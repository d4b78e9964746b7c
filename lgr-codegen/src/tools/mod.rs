//! Work on rulesets for people rather than for builds: lints, differences and renderings.

mod diff;
mod explore;
mod html;
mod language;
mod lint;
mod prose;
mod summary;

use std::collections::BTreeMap;

pub use self::diff::{Aspect, Change};
use crate::model::{CodePoints, Entry, Lgr, Notation, OUT_OF_REPERTOIRE, RuleUse};

impl Lgr {
    /// Each element with the entry that defines it, ranges spelt out.
    fn elements(&self) -> BTreeMap<Vec<char>, &Entry> {
        let mut elements = BTreeMap::new();
        for entry in &self.entries {
            match &entry.code_points {
                CodePoints::Range(range) => {
                    elements.extend(range.clone().map(|c| (vec![c], entry)));
                }
                CodePoints::Sequence(sequence) if sequence.is_empty() => {}
                CodePoints::Sequence(sequence) => drop(elements.insert(sequence.clone(), entry)),
            }
        }
        elements
    }

    fn variant_sets(&self) -> Vec<Vec<&[char]>> {
        crate::model::variant_sets(
            self.mappings().map(|(source, variant)| (source, &variant.target[..])),
        )
    }
}

impl Entry {
    /// Whether the entry is there only to be the target of variants.
    fn is_target_only(&self) -> bool {
        self.variants
            .iter()
            .any(|v| v.target == self.source() && v.kind.as_deref() == Some(OUT_OF_REPERTOIRE))
    }
}

fn context_text(context: Option<&RuleUse>) -> String {
    match context {
        Some(RuleUse { rule, negated: false, .. }) => format!("when `{rule}`"),
        Some(RuleUse { rule, negated: true, .. }) => format!("not when `{rule}`"),
        None => "anywhere".into(),
    }
}

/// Code points with their glyphs, as in `U+0431 (б)`.
fn describe(chars: &[char]) -> String {
    match chars {
        [] => Notation(chars).to_string(),
        _ => format!("{} ({})", Notation(chars), String::from_iter(chars)),
    }
}
