//! Read domain labels from a list, a sheet, a zone file or an escrow deposit.
//!
//! [`List`] detects the format and gives one label at a time. To find the look-alikes among them, put
//! them in [`Buckets`]. To find those that imitate your own names, use a [`Screen`].
//!
//! ```
//! use lgr_labels::{List, Options};
//!
//! let sheet = "id;Domain\n1;київ.укр\n2;xn--80aa2cbv.укр\n";
//! let options = Options::default().column("domain").origin("укр".parse()?);
//! let mut list = List::open(sheet.as_bytes(), "sheet.csv", &options)?;
//! assert_eq!(list.next_record()?.unwrap().label?, "київ");
//! assert_eq!(list.next_record()?.unwrap().line, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buckets;
mod compared;
mod comparison;
mod crowd;
mod error;
mod groups;
mod imitation;
mod impact;
#[doc(hidden)]
pub mod internal;
mod levels;
mod list;
mod origin;
mod parent;
mod released;
mod repeats;
pub mod rows;
mod sketch;
pub mod tsv;

pub use buckets::{Buckets, Item, Packer, Packet};
pub use error::{Error, Setting};
pub use groups::{groups, new_collisions};
pub use imitation::{Change, Imitation, Imitations, Match, Screen, Screened};
pub use list::{Encoding, List, Options, Record, Role, Skipped};
pub use origin::Origin;
pub use parent::Child;
#[doc(hidden)]
pub use released::*;
pub use sketch::Sketch;
