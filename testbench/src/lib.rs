//! Engines, device models, scenarios and proofs for the glowcast designs.
//!
//! ```text
//! host -> input levels -> Engine -> output Changes -> devices -> pictures, sound, text
//! ```
//!
//! Whatever a scenario reports was read from the output pins by a model of the device on them.

mod dsp;
pub mod engine;
pub mod epaper;
pub mod label;
pub mod lockstep;
pub mod messages;
#[doc(hidden)]
pub mod mutation;
pub mod noise;
pub mod proof;
pub mod receiver;
pub mod sign;
pub mod station;
pub mod switches;
pub mod trace;
pub mod uart;
pub mod verilog;
mod violation;

pub use violation::Violation;
