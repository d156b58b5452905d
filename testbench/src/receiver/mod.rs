//! The stimulus and proofs of the receiver, and all of [`glowcast_sim::receiver`].

mod exercise;
mod proofs;

pub use glowcast_sim::receiver::*;
