//! The message display on the command line.

#[cfg(unix)]
mod emulate;
mod hardware;
mod screen;
mod send;
mod sim;

#[cfg(unix)]
pub(crate) use emulate::Emulation;
pub(crate) use hardware::{Board, Built, Hardware};
pub(crate) use send::SendMessage;
pub(crate) use sim::Sim;
