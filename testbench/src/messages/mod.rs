//! The stimulus and proofs of the message display, and all of [`glowcast_sim::messages`].

mod exercise;
mod lcd;
mod proofs;

pub use glowcast_sim::messages::*;
