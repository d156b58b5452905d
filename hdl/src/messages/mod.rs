//! The message display for a machine controller.

mod design;
mod display;
mod lcd;
mod memory;
mod reserve;
mod selection;
mod sequencer;
mod sequencing;

pub use design::Messages;
pub use lcd::MessagesLcd;
pub(crate) use sequencer::Sequencer;
