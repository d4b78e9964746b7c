//! Where a zone is kept. [`backend`] says what it needs, and each database provides that.

pub mod backend;
#[cfg(feature = "postgres")]
pub mod postgres;
pub mod sqlite;
