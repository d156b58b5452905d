//! The options and the simulations of the shelf labels.

mod appender;
#[cfg(unix)]
mod emulate;
mod hardware;
mod look;
mod order;
mod send;
mod shelf;
mod sim;

pub(crate) use appender::Appender;
#[cfg(unix)]
pub(crate) use emulate::Emulation;
pub(crate) use hardware::Hardware;
pub(crate) use order::{Freeze as SendFreeze, Override as SendOverride};
pub(crate) use send::{Address as SendAddress, Store as SendStore};
pub(crate) use sim::{LabelSim, STORE, StoreSim};
