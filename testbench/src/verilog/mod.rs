//! Runs exported Verilog in outside simulators, and packages it for their users.

mod compiled;
mod package;
mod replay;
mod self_check;
pub(crate) mod tool;
mod vectors;

pub use compiled::Compiled;
pub use package::{PackageFile, package};
pub(crate) use replay::replay_four_state;
pub use replay::{Netlist, replay};
pub use tool::ToolError;
