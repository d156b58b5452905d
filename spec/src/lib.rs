//! What both ends of a glowcast wire agree on: parameters, pins and frame layouts.
//!
//! Nothing here simulates or synthesizes. The gateware, its model and the PC all take their
//! numbers from this crate, so they cannot drift apart.
//!
//! Each circuit's module has the parameters that a [`Design`] is made from, and its `pins`.
//! Parameters that cannot work are refused:
//!
//! ```
//! use glowcast_spec::sign::SignParams;
//!
//! assert!(SignParams::matrix(64, 16).is_ok());
//! let refusal = SignParams::matrix(72, 16).unwrap_err();
//! assert!(refusal.to_string().ends_with("the nearest that works is 64x16"));
//! ```

mod design;
#[doc(hidden)]
pub mod dot_font;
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
#[doc(hidden)]
pub const fn bits_for(largest: u64) -> u32 {
    if largest == 0 { 1 } else { largest.ilog2() + 1 }
}
