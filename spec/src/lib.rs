//! What both ends of a glowcast wire agree on: parameters, pins and frame layouts.
//!
//! Nothing here simulates or synthesizes. The gateware, its model and the PC all take their
//! numbers from this crate, so they cannot drift apart.

mod design;
pub mod epaper;
pub mod label;
pub mod messages;
pub mod pins;
pub mod receiver;
pub mod sign;
pub mod station;
pub mod switches;
pub mod time;

pub use design::{Design, ParamError};

/// The bits that it takes to hold every value up to `largest`; at least one.
pub const fn bits_for(largest: u64) -> u32 {
    if largest == 0 { 1 } else { largest.ilog2() + 1 }
}
