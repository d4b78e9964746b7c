//! What is public only for the other crates of this project. Any release may change it.

#[cfg(feature = "explain")]
pub use crate::explain::{advice, spelling, verdict::LONE_SURROGATE};
#[cfg(feature = "load")]
pub use crate::load::{
    drawn::DrawnOut, judge, options::Place, parcel::Parcel, search, seeded::seeded,
};
#[cfg(feature = "names")]
pub use crate::names::{convert::is_mapped_label, host};
