//! Where a zone is kept. [`sql`] and [`transaction`] say what it needs, and each database provides that.

#[cfg(feature = "postgres")]
pub mod postgres;
pub mod sql;
pub mod sqlite;
pub mod transaction;
pub mod value;
