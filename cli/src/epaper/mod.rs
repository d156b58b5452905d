//! The e-paper writer on the command line.

mod hardware;
mod paint;
mod sim;

pub(crate) use hardware::Hardware;
pub(crate) use sim::Sim;
