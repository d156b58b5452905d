//! The stimulus and proofs of the switch scanner, and all of [`glowcast_sim::switches`].

mod exercise;
mod proofs;

pub use glowcast_sim::switches::*;
