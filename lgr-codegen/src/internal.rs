//! What is public only for the other crates of this project. Any release may change it.

#[cfg(feature = "tools")]
pub use crate::tools::{Member, Sample, Samples, Subset, Text, TextOptions, Upgrade, change_lines};
#[cfg(feature = "confusables")]
pub use crate::{confusables::NAME as CONFUSABLES, unicode::script_name};
pub use crate::{
    effect::{Effect, EffectKind},
    folder::{Folder, has_tables},
    read::declared as declared_encoding,
    source::About,
    suffix::Suffix,
    threads, zones,
};
