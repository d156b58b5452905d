//! The stimulus and proofs of the shelf labels, and all of [`glowcast_sim::label`].

mod appender;
mod exercise;
mod proofs;

pub use glowcast_sim::label::*;
