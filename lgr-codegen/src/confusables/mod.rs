//! The table `confusables`, which is derived from Unicode's data when it is asked for.

mod classes;
mod forms;

use std::collections::BTreeSet;

use icu_normalizer::ComposingNormalizer;

use self::{
    classes::Classes,
    forms::{is_accent, is_in_alphabet, is_nonspacing},
};
use crate::{
    Source,
    combine::{BLOCKED, Draft},
    model::{Action, Class, Count, Field, Node, OUT_OF_REPERTOIRE, Op, RuleUse, Span, Variant},
    unicode::is_permitted,
};

/// The table's name.
pub const NAME: &str = "confusables";

const DESCRIPTION: &str = "Letters that look alike, from Unicode's confusables and character names, \
    with the marks on Latin, Greek and Cyrillic letters left out. It is for watching names, and not for \
    deciding registrations: many ordinary words collide under it.";

/// Which mappings a table has among the members of a variant set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mappings {
    /// From each to each other.
    All,
    /// Only those that index labels are made with.
    ToIndex,
}

impl Source {
    /// The table `confusables`, in which all letters that look alike block each other. It is for
    /// watching names, and not for deciding registrations.
    ///
    /// It needs the feature `confusables`.
    ///
    /// ```
    /// let confusables = lgr_codegen::Source::confusables().load()?;
    /// assert!(confusables.as_table().collides("biṇance", "binance"));
    /// assert!(!confusables.as_table().collides("finance", "binance"));
    /// # Ok::<(), lgr_codegen::Error>(())
    /// ```
    pub fn confusables() -> Self {
        draft(Mappings::All).source(NAME)
    }

    /// A table with the keys and collisions of [`confusables`](Self::confusables), and few of its
    /// variants. It loads in a fraction of the time.
    #[doc(hidden)]
    pub fn confusables_for_collisions() -> Self {
        draft(Mappings::ToIndex).source(NAME).common()
    }
}

fn draft(mappings: Mappings) -> Draft {
    let classes = Classes::derive();
    let mut draft = Draft::default();
    let field = |text: &str| Some(Field { text: text.into(), qualifier: None, span: Span::FILE });
    let (major, minor, _) = unicode_security::UNICODE_VERSION;
    draft.meta.version = field(&format!("{major}.{minor}"));
    draft.meta.description = field(DESCRIPTION);
    // A few letters outside ASCII are lower than the sequences that they look like.
    draft.meta.by_spelling = true;

    for (form, members) in classes.iter() {
        let mut set: Vec<_> = members.iter().map(|&c| vec![c]).collect();
        if form.len() != 1 {
            set.extend(classes.spelt_out(form));
        }
        set.sort_unstable();
        add_set(&mut draft, &set, mappings);
    }
    drop_marks(&mut draft, &classes);

    let unfit: Vec<_> = draft.elements.keys().filter(|chars| !is_fit(chars)).cloned().collect();
    for chars in &unfit {
        draft.exclude(chars);
    }
    draft.actions = vec![
        Action::on_types("invalid", &[OUT_OF_REPERTOIRE]),
        Action::on_types(BLOCKED, &[BLOCKED]),
        Action::on_types("valid", &[]),
    ];
    draft
}

/// Adds a variant set, which is in order. If it has the empty sequence, its members may be left out.
fn add_set(draft: &mut Draft, set: &[Vec<char>], mappings: Mappings) {
    let is_wanted =
        |target: &Vec<char>| mappings == Mappings::All || *target == set[0] || target.len() > 1;
    let targets: Vec<_> = set.iter().filter(|target| is_wanted(target)).collect();
    for source in set.iter().filter(|source| !source.is_empty()) {
        let others = targets.iter().filter(|&&target| target != source);
        let variants = others.map(|target| Variant::new(target, BLOCKED, None));
        draft.entry(source).variants.extend(variants);
    }
}

/// Lets the marks on Latin, Greek and Cyrillic letters be left out.
///
/// An accent may also go from what looks like such a letter. Another script's mark that looks like
/// an accent may not, since there it may be a vowel.
fn drop_marks(draft: &mut Draft, classes: &Classes) {
    let (mut letters, mut alike) = (BTreeSet::new(), BTreeSet::new());
    let mut marks = BTreeSet::new();
    for (form, members) in classes.iter() {
        letters.extend(members.iter().copied().filter(|&c| is_in_alphabet(c)));
        if form.last().is_some_and(|&last| is_in_alphabet(last)) {
            alike.extend(members.iter().copied());
        } else if form.iter().all(|&part| is_accent(part)) || members.iter().any(|&c| is_accent(c))
        {
            marks.extend(members.iter().copied().filter(|&c| is_nonspacing(c)));
        }
    }
    alike.extend(&letters);

    let on_letter = define_after(draft, "on-latin-greek-or-cyrillic", &letters, &marks);
    let on_alike = define_after(draft, "on-those-or-their-look-alikes", &alike, &marks);
    for &mark in &marks {
        let context = if is_accent(mark) { &on_alike } else { &on_letter };
        draft.entry(&[mark]).variants.push(Variant::new(&[], BLOCKED, Some(context.clone())));
    }
}

/// Defines the context of standing after one of some letters, with any of some marks between.
fn define_after(
    draft: &mut Draft,
    name: &str,
    letters: &BTreeSet<char>,
    marks: &BTreeSet<char>,
) -> RuleUse {
    let class = |chars: &BTreeSet<char>| Node::new(Op::Class(Class::of(chars.iter().copied())));
    let any_marks = Node { count: Some(Count { min: 0, max: None }), ..class(marks) };
    let before = Node::new(Op::LookBehind(vec![class(letters), any_marks]));
    let rule = draft.define(name, Node::new(Op::Group(vec![before, Node::new(Op::Anchor)])));
    RuleUse { rule, negated: false, span: Span::FILE }
}

/// Whether IDNA2008 lets a label have this element.
fn is_fit(chars: &[char]) -> bool {
    let is_normal = || ComposingNormalizer::new_nfc().is_normalized(&String::from_iter(chars));
    chars.iter().all(|&c| is_permitted(c)) && (chars.len() == 1 || is_normal())
}
