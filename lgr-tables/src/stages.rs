//! The stages of `is_valid`. Each passes on the labels that it is not sure of.

use crate::{
    Disposition, Kernel, Rejection,
    finding::Finding,
    label::{self, Chars, MAX_BYTES},
    layout::{Data, Quick},
    text::Text,
    walk,
};

/// The last stage that a label needs, from the fastest to the slowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The kernel's test.
    Kernel,
    /// That, and the length of this label's A-label.
    Length,
    /// The scan.
    Scan,
    /// The full evaluation.
    Full,
}

impl Stage {
    /// Every stage in order, with its name.
    pub const ALL: [(Self, &str); 4] = [
        (Self::Kernel, "kernel"),
        (Self::Length, "length"),
        (Self::Scan, "scan"),
        (Self::Full, "full"),
    ];
}

impl Data<'_> {
    #[inline]
    pub(crate) fn test(&self, kernel: Kernel, label: &str) -> Finding {
        let test = kernel.level.test(self.scan.quick);
        test(&self.scan, label)
    }

    #[inline]
    pub(crate) fn is_valid(&self, kernel: Kernel, label: &str) -> bool {
        match self.test(kernel, label) {
            finding @ (Finding::Long | Finding::Doubt) => {
                let (is_valid, _) = self.settle(kernel, label, finding);
                is_valid
            }
            finding => finding == Finding::Valid,
        }
    }

    /// Goes on from what the kernel found. Gives whether the label is valid, and which stage told.
    #[cold]
    #[inline(never)]
    pub(crate) fn settle(&self, kernel: Kernel, label: &str, finding: Finding) -> (bool, Stage) {
        if label.len() > MAX_BYTES {
            return (false, Stage::Length);
        }
        let (finding, stage) = match finding {
            Finding::Doubt => (self.scan(label), Stage::Scan),
            Finding::Long => (finding, Stage::Length),
            _ => (finding, Stage::Kernel),
        };
        match finding {
            Finding::Invalid | Finding::Valid => (finding == Finding::Valid, stage),
            Finding::Long => (self.fits(kernel, label), stage),
            Finding::Doubt => {
                let mut chars = Chars::new();
                let read = label::read_verbatim(label, &mut chars);
                let is_valid = read.is_ok() && self.check_fully(&chars).is_ok();
                (is_valid, Stage::Full)
            }
        }
    }

    /// Whether a label that passes all else has an ASCII form of at most 63 octets.
    fn fits(&self, kernel: Kernel, label: &str) -> bool {
        let test = kernel.level.length();
        match test(&self.scan, label) {
            Finding::Doubt => kernel.level.encode(label.chars()).is_some(),
            finding => finding == Finding::Valid,
        }
    }

    fn scan(&self, label: &str) -> Finding {
        // The walk settles most of what these tests leave in doubt, and is faster than the lanes.
        if matches!(self.scan.quick, Quick::Window(_) | Quick::Gather(_)) {
            let finding = walk::test(&self.scan, label);
            if finding != Finding::Doubt {
                return finding;
            }
        }
        let outcome = self.scan.run(label.chars());
        let surely_fits = label.len() <= self.scan.short.into();
        Finding::of(outcome as u8, surely_fits)
    }

    #[inline(never)]
    pub(crate) fn check_fully(&self, chars: &[char]) -> Result<Disposition, Rejection> {
        let text = Text::new(self, chars);
        let disposition = text.evaluate()?;
        text.check_protocol()?;
        Ok(disposition)
    }
}
