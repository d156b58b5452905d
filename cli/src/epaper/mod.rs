//! The e-paper writer on the command line.

mod content;
#[cfg(unix)]
mod emulate;
mod hardware;
mod module;
mod paint;
mod send;
mod sim;

#[cfg(unix)]
pub(crate) use emulate::Emulation;
pub(crate) use hardware::{Built, Hardware};
pub(crate) use send::SendEpaper;
pub(crate) use sim::Sim;
