//! The readers of lists, and the search for groups.

mod bind;
mod groups;
mod large;
mod lists;
mod verdicts;
mod xml;
mod zones;
