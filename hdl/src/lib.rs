//! The rust-hdl cores and designs of glowcast, and their Verilog export.
//!
//! # Clocks and reset
//!
//! Every port is synchronous to the rising edge of its block's `clock` unless its documentation
//! says otherwise. Nothing has a reset: every register and memory word has a power-up value, which
//! an FPGA loads with its bitstream.

pub mod epaper;
pub mod export;
pub mod label;
pub mod messages;
mod parts;
pub mod receiver;
mod serial;
pub mod sign;
pub mod station;
pub mod switches;
mod top;
#[doc(hidden)]
pub mod watch;

pub use top::{Gateware, Top};
