//! The register as a library. All but `files` also run on `PostgreSQL`.

mod copies;
mod copying;
mod files;
mod library;
mod model;
mod spellings;
mod tlds;
