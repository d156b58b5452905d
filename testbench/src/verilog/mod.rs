//! Runs exported Verilog in outside simulators, and packages it for their users.

mod package;
mod replay;
mod self_check;
pub(crate) mod tool;
mod vectors;

pub use package::{PackageFile, package};
pub use replay::{Netlist, replay};
pub use tool::ToolError;
