//! The sign on the command line.

mod content;
mod hardware;
mod listener;
mod sim;

pub(crate) use hardware::{Hardware, Interface};
pub(crate) use sim::Sim;
