//! The direction of a search.

/// One of the two versions, and the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sides {
    pub own: usize,
    pub other: usize,
}

impl Sides {
    /// To find what only the old version has.
    pub const LOST: Self = Self { own: 0, other: 1 };
    /// To find what only the new version has.
    pub const GAINED: Self = Self { own: 1, other: 0 };
}
