//! The stimulus and proofs of the e-paper writer, and all of [`glowcast_sim::epaper`].

mod exercise;
mod module;
mod proofs;

pub use glowcast_sim::epaper::*;
