//! The message display for a machine controller.

mod design;
mod lcd;
mod sequencer;

pub(crate) use sequencer::Sequencer;
