//! Tests many candidates against one label, sharing the work on their common prefixes.

use super::{lattice::Lattice, walk::Walk};
use crate::{Disposition, Table, label::Chars};

/// A label's variants, ready to be compared with text. See [`Table::with_trail`].
pub struct Trail<'a> {
    walk: Walk<'a>,
}

impl Table {
    /// Lets `then` try candidates against a label in either form. `None` if it is `invalid`.
    #[doc(hidden)]
    pub fn with_trail<T>(&self, label: &str, then: impl FnOnce(&mut Trail<'_>) -> T) -> Option<T> {
        let mut chars = Chars::new();
        Lattice::with(&self.original(label, &mut chars).ok()?, |lattice| {
            let mut trail = Trail { walk: Walk::new(lattice) };
            trail.walk.start();
            Some(then(&mut trail))
        })
    }
}

impl Trail<'_> {
    /// Whether some derivation of the candidate is not `invalid`.
    ///
    /// # Errors
    ///
    /// With the length of its shortest prefix that no variant starts with.
    pub fn follow(&mut self, candidate: &[char]) -> Result<bool, usize> {
        let walk = &mut self.walk;
        let shared = walk.prefix.iter().zip(candidate).take_while(|(a, b)| a == b).count();
        while walk.prefix.len() > shared {
            walk.pop();
        }
        if !candidate[shared..].iter().all(|&c| walk.push(c)) {
            return Err(walk.prefix.len() + 1);
        }
        Ok(walk.verdict().is_some_and(|v| v.ambiguous || v.disposition != Disposition::Invalid))
    }
}
