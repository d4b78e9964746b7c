
mod changes;
mod parts;
mod screen;
mod watchlist;

pub use self::{
    changes::Change,
    screen::{Match, Screen, Screened},
};
