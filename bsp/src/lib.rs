//! Boards for the glowcast designs, and the flow from Verilog to a bitstream.
//!
//! ```text
//! design --export--> Verilog + board top --yosys--> netlist --nextpnr--> layout --icepack--> bitstream
//!        --Wiring--> constraints --------------------------------^
//! ```
//!
//! [`Wiring`] needs only Rust. [`build`], [`logic_cells`] and [`unpack`] run the outside tools,
//! and [`Flashing`] writes the result to a board.
//!
//! ```
//! use glowcast_bsp::{Board, Wiring};
//! use glowcast_spec::sign::SignParams;
//!
//! let wiring = Wiring::of(&SignParams::default(), Board::Icebreaker)?;
//! assert!(wiring.pcf().contains("set_io -pullup yes rx 6"));
//! # Ok::<(), glowcast_bsp::BuildError>(())
//! ```

mod bitstream;
mod board;
mod clocking;
mod connector;
mod error;
mod flow;
mod netlist;
mod package;
mod pin_file;
mod programmer;
mod report;
mod spram;
mod tool;
mod top;
mod wiring;

pub use board::Board;
pub use error::BuildError;
pub use flow::{Build, build, build_wired, logic_cells, unpack};
pub use programmer::{FlashError, Flashing, Programmer};
pub use report::{ClockReport, Report};
pub use wiring::Wiring;
