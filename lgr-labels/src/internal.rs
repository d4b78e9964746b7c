//! What is public only for the other crates of this project. Any release may change it.

pub use crate::{
    comparison::Comparison,
    crowd::{Crowd, Memo, Search},
    groups::is_one_label,
    impact::{Impact, LabelChange},
    levels::{Levels, NamePacker, NamePacket},
};
