//! Electronic shelf labels.

mod appender;
mod archive;
mod decoder;
mod design;
mod display;
mod eeprom;
mod executor;
mod painter;
mod player;
mod port;
mod replier;
mod typesetter;

pub use appender::Appender;
pub use design::Label;
use rust_hdl::prelude::Bits;

/// The number of a record, in the EEPROM and in its copy in RAM.
type Record = Bits<6>;
/// A byte's place in a record.
type Index = Bits<4>;
