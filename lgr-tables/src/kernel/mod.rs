//! Kernels: faster ways through the hot paths for short labels, and the choice among them.
//!
//! A kernel handles the usual label with no branch on its length or content, since a mispredicted
//! branch costs more than the whole test. It hands any other label to the general code.

#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86/mod.rs"]
mod arch;
#[cfg(not(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2")))]
#[path = "portable.rs"]
mod arch;
mod scalar;

use core::fmt;

pub(crate) use self::arch::Level;

/// A way to run the hot paths that this processor supports. All give the same answers.
///
/// The fastest is chosen for you. Naming one is for tests and benchmarks, through
/// [`Table::is_valid_with`](crate::Table::is_valid_with) and its like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(pub(crate) Level);

impl Kernel {
    /// No vector instructions.
    pub const SCALAR: Self = Self(Level::SCALAR);

    /// The fastest kernel here. The processor is asked once.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        Self(Level::best())
    }

    /// Every kernel that can run here, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Level::available().map(Self)
    }
}

/// Displays as `scalar`, `avx2` or `avx512`.
impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// The loop over many labels, to be inlined where a kernel's instructions are enabled.
#[inline]
fn each_invalid<S: AsRef<str>>(
    labels: &[S],
    is_valid: impl Fn(&str) -> bool,
    mut on_invalid: impl FnMut(usize),
) {
    for (index, label) in labels.iter().enumerate() {
        if !is_valid(label.as_ref()) {
            on_invalid(index);
        }
    }
}
