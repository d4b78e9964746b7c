//! What a table says of itself, and validation against it.

use core::fmt;

use crate::{
    Disposition, Kernel, Rejection, Stage, Table, batch, forms,
    label::{self, Chars},
    text::Text,
};

impl Table {
    /// The table's name, such as `sap-uk`.
    ///
    /// ```
    /// assert_eq!(lgr::sap_uk::TABLE.name(), "sap-uk");
    /// ```
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.data().name
    }

    /// The version that the source gives.
    #[must_use]
    pub const fn version(&self) -> Option<&'static str> {
        self.data().version
    }

    /// The date that the source gives, as `YYYY-MM-DD`.
    #[must_use]
    pub const fn date(&self) -> Option<&'static str> {
        self.data().date
    }

    /// The dispositions that the table's actions can give, in their order and with repeats.
    pub fn dispositions(&self) -> impl Iterator<Item = Disposition> + use<> {
        self.data().actions.iter().map(|action| action.disposition)
    }

    /// Whether a U-label or LDH label meets IDNA2008's registration rules and has a disposition
    /// other than `invalid`.
    ///
    /// This is the hot path, and takes the label as it stands: A-labels and upper case are not
    /// valid here. [`check`](Self::check) reads those.
    ///
    /// ```
    /// let uk = &lgr::uk::TABLE;
    /// assert!(uk.is_valid("київ"));
    /// assert!(!uk.is_valid("Київ") && !uk.is_valid("xn--b1alf1j"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_valid(&self, label: &str) -> bool {
        self.is_valid_with(Kernel::best(), label)
    }

    /// [`is_valid`](Self::is_valid) on a kernel of your choice. All give the same answer.
    #[inline]
    #[must_use]
    pub fn is_valid_with(&self, kernel: Kernel, label: &str) -> bool {
        self.data().is_valid(kernel, label)
    }

    /// The stage that settles [`is_valid_with`](Self::is_valid_with) for a label, for benchmarks.
    #[doc(hidden)]
    #[must_use]
    pub fn stage(&self, kernel: Kernel, label: &str) -> Stage {
        let finding = self.data().test(kernel, label);
        let (_, stage) = self.data().settle(kernel, label, finding);
        stage
    }

    /// Runs [`is_valid`](Self::is_valid) on many labels.
    ///
    /// Calls `on_invalid` with the index of each invalid label, in order, and returns the number
    /// of valid ones.
    ///
    /// ```
    /// let mut invalid = Vec::new();
    /// let valid = lgr::uk::TABLE.validate_all(&["київ", "мы", "їжак-1"], |at| invalid.push(at));
    /// assert_eq!((valid, invalid), (2, vec![1]));
    /// ```
    #[inline]
    pub fn validate_all<S: AsRef<str>>(
        &self,
        labels: &[S],
        on_invalid: impl FnMut(usize),
    ) -> usize {
        self.validate_all_with(Kernel::best(), labels, on_invalid)
    }

    /// [`validate_all`](Self::validate_all) on a kernel of your choice.
    pub fn validate_all_with<S: AsRef<str>>(
        &self,
        kernel: Kernel,
        labels: &[S],
        mut on_invalid: impl FnMut(usize),
    ) -> usize {
        let mut valid = labels.len();
        for (index, label) in labels.iter().enumerate() {
            if !self.is_valid_with(kernel, label.as_ref()) {
                valid -= 1;
                on_invalid(index);
            }
        }
        valid
    }

    /// The disposition of a label in either form, under IDNA2008 and the table together.
    ///
    /// ```
    /// let uk = &lgr::uk::TABLE;
    /// assert_eq!(uk.check("xn--b1alf1j"), Ok(lgr::Disposition::Valid));
    /// assert_eq!(uk.check("мы").unwrap_err().position(), Some(2));
    /// ```
    ///
    /// # Errors
    ///
    /// If the label breaks the protocol or its disposition is `invalid`.
    pub fn check(&self, label: &str) -> Result<Disposition, Rejection> {
        // If all valid labels have one disposition, the hot path can give it.
        if let Some(disposition) = self.data().uniform
            && self.passes_quickly(label)
        {
            return Ok(disposition);
        }
        let mut chars = Chars::new();
        forms::read(label, &mut chars)?;
        self.data().check_fully(&chars)
    }

    /// Runs [`check`](Self::check) on many labels in either form, and works out no reasons.
    ///
    /// Calls `on_invalid` with the index of each label that `check` refuses, in order, and returns the
    /// number of the others. It decodes A-labels side by side, so give it hundreds at a time.
    /// That takes about 40 KB of stack.
    ///
    /// ```
    /// let mut invalid = Vec::new();
    /// let labels = ["xn--b1alf1j", "xn--l1a2a", "їжак-1"];
    /// let valid = lgr::uk::TABLE.check_all(&labels, |at| invalid.push(at));
    /// assert_eq!((valid, invalid), (2, vec![1]));
    /// ```
    #[inline]
    pub fn check_all<S: AsRef<str>>(&self, labels: &[S], on_invalid: impl FnMut(usize)) -> usize {
        self.check_all_with(Kernel::best(), labels, on_invalid)
    }

    /// [`check_all`](Self::check_all) on a kernel of your choice, for tests and benchmarks.
    #[doc(hidden)]
    pub fn check_all_with<S: AsRef<str>>(
        &self,
        kernel: Kernel,
        labels: &[S],
        on_invalid: impl FnMut(usize),
    ) -> usize {
        batch::check_all(self.data(), kernel, labels, on_invalid)
    }

    /// Whether the fast stages accept a label in either form. False says nothing.
    #[inline]
    fn passes_quickly(&self, label: &str) -> bool {
        if forms::punycode_of(label).is_some() {
            self.data().scan.accepts_a_label(label)
        } else {
            self.is_valid(label)
        }
    }

    /// The disposition that RFC 7940 alone gives to these code points, without IDNA2008.
    ///
    /// ```
    /// assert_eq!(lgr::uk::TABLE.disposition("мы"), lgr::Disposition::Invalid);
    /// ```
    #[must_use]
    pub fn disposition(&self, label: &str) -> Disposition {
        let mut chars = Chars::new();
        label::read_verbatim(label, &mut chars)
            .and_then(|()| Text::new(self.data(), &chars).evaluate())
            .unwrap_or(Disposition::Invalid)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("name", &self.name()).finish_non_exhaustive()
    }
}
