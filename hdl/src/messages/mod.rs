//! The message display for a machine controller.

mod design;
mod display;
mod memory;
mod reserve;
mod selection;
mod sequencer;
mod sequencing;

pub use design::Messages;
pub(crate) use sequencer::Sequencer;
