//! Scripts in a set that have look-alike letters, and nothing to make those collide.
//!
//! ICANN keeps its variants across scripts in a file of their own, so a folder of its tables has none.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use icu_properties::props::{EnumeratedProperty, Script};

use crate::{
    Diagnostic, Ruleset,
    diagnostic::Report,
    model::{Span, describe, variant_sets},
    unicode::script_name,
};

/// The scripts that East Asian languages mix. Their tables have weighed these letters together.
const MIXED: [Script; 5] =
    [Script::Han, Script::Hiragana, Script::Katakana, Script::Hangul, Script::Bopomofo];

/// The scripts in which whole words look alike, so that one letter is enough for a warning.
const KIN: [Script; 4] = [Script::Latin, Script::Cyrillic, Script::Greek, Script::Armenian];
/// Most scripts have a circle and a stroke. Others than those get a warning only for this many
/// look-alikes, and only in a set whose authors have joined no scripts at all.
const MANY: usize = 4;

/// The script of a letter.
fn script(c: char) -> Option<Script> {
    match Script::for_char(c) {
        Script::Common | Script::Inherited => None,
        script if MIXED.contains(&script) => Some(Script::Han),
        script => c.is_alphabetic().then_some(script),
    }
}

fn scripts(chars: impl IntoIterator<Item = char>) -> BTreeSet<Script> {
    chars.into_iter().filter_map(script).collect()
}

/// For each pair of scripts, two letters of each shape that both have.
fn look_alikes(letters: BTreeSet<char>) -> BTreeMap<[Script; 2], Vec<[char; 2]>> {
    let mut shapes = BTreeMap::<String, BTreeMap<_, _>>::new();
    for (script, c) in letters.into_iter().filter_map(|c| Some((script(c)?, c))) {
        let shape = unicode_security::skeleton(c.encode_utf8(&mut [0; 4])).collect();
        shapes.entry(shape).or_default().entry(script).or_insert(c);
    }
    let mut pairs = BTreeMap::<_, Vec<_>>::new();
    for alike in shapes.values() {
        for (index, (&script, &a)) in alike.iter().enumerate() {
            for (&other, &b) in alike.iter().skip(index + 1) {
                pairs.entry([script, other]).or_default().push([a, b]);
            }
        }
    }
    pairs
}

impl Ruleset {
    /// A warning if the members of a set have look-alike letters in two scripts, and no mapping joins
    /// those scripts. A blocking table that has both settles the matter too.
    ///
    /// Look-alikes are the confusables of UTS #39. They decide nothing but this warning.
    #[must_use]
    pub fn lint_set(members: &[Self], blocking: &[Self]) -> Option<Diagnostic> {
        let letters: BTreeSet<_> =
            members.iter().flat_map(|member| member.lgr.usable_code_points()).collect();
        if scripts(letters.iter().copied()).len() < 2 {
            return None;
        }
        let mappings = members.iter().chain(blocking).flat_map(|table| table.lgr.mappings());
        let across = mappings
            .map(|(source, variant)| (source, &variant.target[..]))
            .filter(|(source, target)| scripts([*source, *target].concat()).len() > 1);
        let mut joined: HashSet<_> =
            variant_sets(across).iter().map(|alike| scripts(alike.concat())).collect();
        joined.extend(blocking.iter().map(|table| {
            let targets = table.lgr.mappings().flat_map(|(_, variant)| variant.target.clone());
            scripts(table.lgr.usable_code_points().into_iter().chain(targets))
        }));

        let has_none = joined.iter().all(|scripts| scripts.len() < 2);
        let mut pairs = look_alikes(letters);
        pairs.retain(|pair, examples| {
            let is_joined = joined.iter().any(|both| pair.iter().all(|one| both.contains(one)));
            let are_kin = pair.iter().all(|script| KIN.contains(script));
            !is_joined && (are_kin || has_none && examples.len() >= MANY)
        });
        let [a, b] = pairs.values().max_by_key(|examples| examples.len())?[0];
        let others = match pairs.len() - 1 {
            0 => String::new(),
            more => format!(" (other such pairs of scripts: {more})"),
        };
        let message = format!(
            "{} and {} have look-alike letters, such as {} and {}, and no mapping joins the two \
             scripts{others}, so their labels never collide; give `--blocking` a table of variants \
             across scripts, such as ICANN's common LGR (in a build script, `Builder::blocking`)",
            script_name(a),
            script_name(b),
            describe(&[a]),
            describe(&[b]),
        );
        let holder = members.iter().find(|member| member.lgr.usable_code_points().contains(&a))?;
        let mut report = Report::default();
        report.warn(Span::FILE, message);
        report.finish(&holder.files).pop()
    }
}
