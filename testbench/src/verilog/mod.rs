//! Runs exported Verilog in outside simulators.

mod replay;
pub(crate) mod tool;

pub use replay::{Netlist, replay};
pub use tool::ToolError;
