//! The tests of the compiler and the runtime. They are one program, so that they share the cores
//! and the tables that they load.

mod builder;
mod bundled;
mod compiled;
mod confusables;
mod corpus;
mod diagnostics;
mod fixtures;
mod patterns;
mod procedures;
mod protocol;
mod published;
mod random;
mod reviews;
mod samples;
mod seeded;
mod serialized;
mod sets;
mod snapshots;
mod subsets;
mod text_tables;
mod texts;
mod tools;
mod upgrades;
