//! Builds the repertoire, its classes of code points, and the actions on its variant types.

pub mod actions;
mod alphabet;
mod normalization;
pub mod readings;
mod repertoire;

#[cfg(feature = "tools")]
pub use self::repertoire::type_bit;
pub use self::{
    alphabet::Alphabet,
    normalization::Normalization,
    repertoire::{Repertoire, Typing},
};
