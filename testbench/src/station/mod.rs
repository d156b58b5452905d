//! The stimulus and proofs of the station, and all of [`glowcast_sim::station`].

mod exercise;
mod proofs;

pub use glowcast_sim::station::*;
