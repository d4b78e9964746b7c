//! The forms in which a zone can be given its tables.

use std::{rc::Rc, slice, sync::Arc};

use lgr::Tables;
use lgr_codegen::{Ruleset, Set};

/// Tables for a zone to offer: [`Tables`], or a [`Set`] or a [`Ruleset`] from the compiler.
pub trait Offer {
    /// The members, the tables that only block, and the common table.
    #[doc(hidden)]
    fn parts(&self) -> (&[Ruleset], &[Ruleset], &Ruleset);
}

impl Offer for Ruleset {
    fn parts(&self) -> (&[Ruleset], &[Ruleset], &Ruleset) {
        (slice::from_ref(self), &[], self)
    }
}

impl Offer for Set {
    fn parts(&self) -> (&[Ruleset], &[Ruleset], &Ruleset) {
        (self.members(), self.blocking(), self.common())
    }
}

impl Offer for Tables {
    fn parts(&self) -> (&[Ruleset], &[Ruleset], &Ruleset) {
        if self.only().is_some() { self.rulesets()[0].parts() } else { self.loaded().parts() }
    }
}

macro_rules! through {
    ($($pointer:ty),*) => {$(
        impl<T: Offer> Offer for $pointer {
            fn parts(&self) -> (&[Ruleset], &[Ruleset], &Ruleset) {
                T::parts(self)
            }
        }
    )*};
}

through!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, std::sync::LazyLock<T>);
