//! The rust-hdl cores and designs of glowcast, and their Verilog export.
//!
//! Each circuit's module has its blocks, such as [`sign::LedInterface`], which go into a design of
//! your own like any other rust-hdl block. Make its Verilog with [`export::export_block`], never
//! with rust-hdl's own generator.
//!
//! ```
//! use glowcast_hdl::export::export_block;
//! use glowcast_hdl::sign::LedInterface;
//! use glowcast_spec::sign::MatrixParams;
//!
//! let mut core = LedInterface::new(&MatrixParams::new(32, 8, 12_000_000)?);
//! let verilog = export_block(&mut core, "leds")?;
//! assert!(verilog.contains("module leds ("));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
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

pub use top::{Gateware, Top};
