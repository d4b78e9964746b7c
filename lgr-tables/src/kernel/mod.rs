//! Vector kernels, and the choice among them.
//!
//! A kernel answers one question: is this short label made only of [`Plain`] code points? If so
//! it is valid. Any other label goes to the scalar path, so a kernel never rejects.

#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86.rs"]
mod arch;
#[cfg(not(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2")))]
#[path = "portable.rs"]
mod arch;

use core::fmt;

use crate::v1::Plain;

/// A way to run [`Table::is_valid`](crate::Table::is_valid) that this processor supports.
///
/// The fastest is chosen for you. Naming one is for tests and benchmarks, through
/// [`Table::is_valid_with`](crate::Table::is_valid_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(arch::Level);

impl Kernel {
    /// No vector instructions.
    pub const SCALAR: Self = Self(arch::Level::SCALAR);

    /// The fastest kernel here. The processor is asked once.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        Self(arch::Level::best())
    }

    /// Every kernel that can run here, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        arch::Level::available().map(Self)
    }

    #[inline]
    pub(crate) fn is_plain(self, plain: &Plain, label: &str) -> bool {
        self.0.is_plain(plain, label)
    }

    /// Calls `other` for each label that is not plain, with its index.
    #[inline]
    pub(crate) fn sift<S: AsRef<str>>(
        self,
        plain: &Plain,
        labels: &[S],
        other: impl FnMut(usize, &str),
    ) {
        self.0.sift(plain, labels, other);
    }
}

/// Displays as `scalar`, `avx2` or `avx512`.
impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// The loop of [`Kernel::sift`], to be inlined where a kernel's instructions are enabled.
#[inline]
fn sift_with<S: AsRef<str>>(
    labels: &[S],
    is_plain: impl Fn(&str) -> bool,
    mut other: impl FnMut(usize, &str),
) {
    for (index, label) in labels.iter().enumerate() {
        let label = label.as_ref();
        if !is_plain(label) {
            other(index, label);
        }
    }
}
