//! Small sets of numbers, held as the bits of an integer.

/// Whether a number is in the set.
#[inline]
pub const fn has(set: u128, number: usize) -> bool {
    (set >> number) & 1 == 1
}

/// The numbers in the set, from the lowest.
#[inline]
pub fn ones(mut set: u128) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = set.trailing_zeros() as usize;
        set &= set - 1;
        Some(lowest)
    })
}
