//! The mapping of UTS #46, which labels and whole names share.

use alloc::{string::String, vec, vec::Vec};

use icu_normalizer::uts46::Uts46Mapper;
pub use lgr_tables::internal::DOTS;

/// The mapping step of UTS #46: case, width, NFC and ignorable characters.
#[must_use]
pub fn map(label: &str) -> String {
    let uts46 = Uts46Mapper::new();
    let mapped: String = uts46.map_normalize(label.chars()).collect();
    if !mapped.contains(char::REPLACEMENT_CHARACTER) {
        return mapped;
    }
    // A disallowed character comes back as U+FFFD, which would hide what it was.
    let kept = label.chars().flat_map(|c| {
        let mapped: Vec<_> = uts46.map_normalize([c].into_iter()).collect();
        if mapped.contains(&char::REPLACEMENT_CHARACTER) { vec![c] } else { mapped }
    });
    icu_normalizer::ComposingNormalizer::new_nfc().normalize_iter(kept).collect()
}
