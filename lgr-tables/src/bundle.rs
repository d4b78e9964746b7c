//! Registration bundles: RFC 5992 sections 4 and 6.

use core::fmt;

use crate::{
    ALabel, Disposition, Label, Policy, Rejection, Table, Variants, forms, label::Chars,
    text::Text, variants::Filter,
};

impl Table {
    /// The registration bundle of a label in either form.
    ///
    /// It holds the label, and each of its `allocatable` or `activated` variants that meets
    /// IDNA2008. Other variants are not in the bundle, and still [collide](Self::collides).
    ///
    /// ```
    /// let bundle = lgr::cyrillic_ru::TABLE.bundle("сор")?;
    /// let members = bundle.allocated(lgr::Policy::SameScript, 100)?;
    /// assert!(members.map(|it| it.a_label).eq(["xn--n1aeb", "cop"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn bundle(&self, label: &str) -> Result<Bundle<'_>, Rejection> {
        let mut chars = Chars::new();
        forms::read(label, &mut chars)?;
        let text = Text::new(self.data(), &chars);
        text.evaluate()?;
        let a_label = text.check_protocol()?;
        drop(text);
        Ok(Bundle { table: self, a_label, chars })
    }
}

/// An input label and the variants that belong with it.
#[derive(Clone)]
pub struct Bundle<'a> {
    table: &'a Table,
    chars: Chars,
    a_label: ALabel,
}

/// A label in a bundle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The label in Unicode form.
    pub u_label: Label,
    /// The label in ASCII form.
    pub a_label: ALabel,
}

impl<'a> Bundle<'a> {
    /// The label that was asked for.
    #[must_use]
    pub fn input(&self) -> Member {
        Member { u_label: Label::new(&self.chars), a_label: self.a_label }
    }

    /// The labels that a policy allocates, lazily, the input label first. [`Policy::Allocate`] gives
    /// the whole bundle. Blocked members are not visited.
    ///
    /// # Errors
    ///
    /// If there are more than `limit` labels. Variants whose A-label turns out to be too long count
    /// too, so `limit` also bounds the time that a label of someone else's choosing can take.
    pub fn allocated(&self, policy: Policy, limit: usize) -> Result<Members<'a>, BundleTooLarge> {
        let others = limit.checked_sub(1).ok_or(BundleTooLarge { limit })?;
        let count = self.candidates(policy).total();
        let may_be_too_many = count.get() > others as u128;
        // A count that is only an upper bound is settled by listing.
        let lists_too_many = || self.candidates(policy).nth(others).is_some();
        if may_be_too_many && (count.is_exact() || lists_too_many()) {
            return Err(BundleTooLarge { limit });
        }
        Ok(Members { input: Some(self.input()), variants: self.candidates(policy) })
    }

    /// The input label, and the other members that `pick` chooses.
    ///
    /// # Errors
    ///
    /// If the whole bundle has more than `limit` labels.
    pub fn allocated_by<F>(
        &self,
        limit: usize,
        mut pick: F,
    ) -> Result<impl Iterator<Item = Member> + use<'a, F>, BundleTooLarge>
    where
        F: FnMut(&Member) -> bool,
    {
        let input = self.a_label;
        Ok(self
            .allocated(Policy::Allocate, limit)?
            .filter(move |member| member.a_label == input || pick(member)))
    }

    fn candidates(&self, policy: Policy) -> Variants<'a> {
        let data = self.table.data();
        let dispositions: &[_] = match policy {
            Policy::Block | Policy::OnRequest => &[],
            _ => &[Disposition::Allocatable, Disposition::Activated],
        };
        let mut filter = Filter::only(data, dispositions);
        filter.permitted_only = true;
        filter.single_script = policy == Policy::SameScript;
        Variants::new(data, self.chars.clone(), filter)
    }
}

impl fmt::Debug for Bundle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Bundle").field(&self.a_label).finish()
    }
}

/// A bundle has more labels than the caller allowed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BundleTooLarge {
    limit: usize,
}

impl fmt::Display for BundleTooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the bundle has more than {} labels, which is the limit", self.limit)
    }
}

impl core::error::Error for BundleTooLarge {}

/// A lazy iterator over labels of a [`Bundle`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct Members<'a> {
    input: Option<Member>,
    variants: Variants<'a>,
}

impl Iterator for Members<'_> {
    type Item = Member;

    fn next(&mut self) -> Option<Member> {
        self.input.take().or_else(|| {
            self.variants.find_map(|variant| {
                Some(Member { a_label: variant.a_label()?, u_label: variant.label })
            })
        })
    }
}
