//! The readers of lists, and the searches for groups and for imitations.

mod bind;
mod groups;
mod imitations;
mod large;
mod lists;
mod live;
mod screen;
mod verdicts;
mod xml;
mod zones;
