//! A limit on the work that classes and rules may take.

use crate::limits;

/// Counts the work done on classes and rules, so that no table takes long to refuse.
#[derive(Default)]
pub struct Budget {
    steps: usize,
}

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.steps += steps;
        limits::STEPS.check(self.steps)
    }
}
