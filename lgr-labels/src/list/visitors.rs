//! What a caller does with the entries of a list.

use lgr::TableSet;

/// See `List::process`.
pub struct Visitors<'a, Quick, Full> {
    pub quick: Quick,
    pub full: Full,
    /// If there is a set, `quick` is offered only what it accepts.
    pub set: Option<TableSet<'a>>,
}

impl<Quick, Full> Visitors<'_, Quick, Full> {
    /// For each of these texts, whether `quick` is to be offered it. A set checks many at once faster
    /// than one by one.
    pub fn screen(&self, texts: &[&str]) -> Vec<bool> {
        let mut is_offered = vec![true; texts.len()];
        if let Some(set) = self.set {
            set.check_all(texts, |index| is_offered[index] = false);
        }
        is_offered
    }
}
