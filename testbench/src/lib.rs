//! Checks the glowcast designs: random stimulus, lockstep, proofs, mutants and self-checking exports.
//!
//! To run a design, use [`glowcast_sim`]. All of it can be reached through this crate too.

pub mod epaper;
pub mod label;
#[doc(hidden)]
pub mod lockstep;
pub mod messages;
#[doc(hidden)]
pub mod mutation;
#[doc(hidden)]
pub mod proof;
pub mod receiver;
pub mod sign;
pub mod station;
pub mod switches;
#[doc(hidden)]
pub mod verilog;

pub use glowcast_sim::{Violation, engine, uart};
#[doc(hidden)]
pub use glowcast_sim::{noise, trace};
