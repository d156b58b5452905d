//! The options and the simulations of the shelf labels.

mod appender;
mod hardware;
mod send;
mod shelf;
mod sim;

pub(crate) use appender::Appender;
pub(crate) use hardware::Hardware;
pub(crate) use send::{Address as SendAddress, Store as SendStore};
pub(crate) use sim::{LabelSim, STORE, StoreSim};
