//! The stimulus and proofs of the sign, and all of [`glowcast_sim::sign`].

mod exercise;
pub(crate) mod heckler;
mod plans;
mod proofs;

pub(crate) use exercise::heckle;
pub use glowcast_sim::sign::*;
