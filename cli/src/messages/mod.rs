//! The options and the simulation of the message display.

mod hardware;
mod sim;

pub(crate) use hardware::Hardware;
pub(crate) use sim::Sim;
