//! Kernels: faster ways through the hot paths, and the choice among them.
//!
//! A kernel handles the usual label with no branch on its content, since a mispredicted branch
//! costs more than the whole test. It hands any other label to the general code. The vector kernels
//! hold all of the crate's `unsafe` code.

#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86/mod.rs"]
mod arch;
#[cfg(all(
    feature = "simd",
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
#[path = "neon.rs"]
mod arch;
#[cfg(not(all(
    feature = "simd",
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
)))]
#[path = "fallback.rs"]
mod arch;
mod scalar;
#[cfg(all(
    feature = "simd",
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
))]
mod vector;

use core::fmt;

pub(crate) use self::arch::Level;

/// A way to run the hot paths that this processor supports. All give the same answers.
///
/// The fastest is chosen for you. Naming one is for tests and benchmarks, through
/// [`Table::is_valid_with`](crate::Table::is_valid_with) and its like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel {
    pub(crate) level: Level,
}

impl Kernel {
    /// No vector instructions.
    pub const SCALAR: Self = Self { level: Level::SCALAR };

    /// The fastest kernel here. The processor is asked once.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        Self { level: Level::best() }
    }

    /// Every kernel that can run here, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Level::available().map(|level| Self { level })
    }
}

/// Displays as `scalar`, `avx2`, `avx512` or `neon`.
impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.level.name())
    }
}
