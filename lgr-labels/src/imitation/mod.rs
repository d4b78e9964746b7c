//! Labels that imitate others: finding them among names, and listing those that could be registered.

mod changes;
mod listing;
mod parts;
mod screen;
mod watchlist;

pub use self::{
    changes::Change,
    listing::{Imitation, Imitations},
    screen::{Match, Screen, Screened},
};
