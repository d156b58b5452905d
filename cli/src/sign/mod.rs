//! The sign on the command line.

mod audience;
mod content;
mod hardware;
mod sim;

pub(crate) use audience::{Audience, Room};
pub(crate) use content::Sound;
pub(crate) use hardware::{Hardware, Interface};
pub(crate) use sim::{Sim, length_of, play};
