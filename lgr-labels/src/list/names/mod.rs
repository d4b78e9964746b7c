//! Lists of whole names, in the formats that block lists and threat feeds are published in.

pub mod hosts;
