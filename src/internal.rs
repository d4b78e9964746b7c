//! What is public only for the other crates of this project. Any release may change it.

#[cfg(feature = "load")]
pub use crate::load::{
    advice, judge, options::Place, parcel::Parcel, search, seeded::seeded, spelling,
    verdict::LONE_SURROGATE,
};
#[cfg(feature = "names")]
pub use crate::names::host;
