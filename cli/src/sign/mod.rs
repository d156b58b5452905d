//! The sign on the command line.

mod audience;
mod connection;
mod content;
mod ears;
#[cfg(unix)]
mod emulate;
mod feed;
mod hardware;
mod layout;
mod send;
mod serve;
mod sim;
mod stand_in;
mod standalone;
mod test;
mod viewer;

pub(crate) use audience::Audience;
pub(crate) use content::{Content, Sound};
pub(crate) use ears::{Ears, Room};
#[cfg(unix)]
pub(crate) use emulate::Emulation;
pub(crate) use hardware::{Hardware, Interface, PanelOptions};
pub(crate) use send::Broadcast;
pub(crate) use serve::Serve;
pub(crate) use sim::{Sim, length_of, play};
pub(crate) use standalone::Standalone;
pub(crate) use test::SendTest;
pub(crate) use viewer::Viewer;
