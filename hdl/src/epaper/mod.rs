//! The writer for a passive-matrix electrophoretic panel.

mod design;
mod engine;
mod loader;
mod margins;
mod module;
mod scheduler;
mod sequencer;
mod timer;

pub use design::Epaper;
pub use module::EpaperModule;
use rust_hdl::prelude::Bits;

/// A pixel line, or a place in a chain of shift registers.
type Row = Bits<8>;
/// A byte's place in the frame memory: its row, above its place in the row.
type Address = Bits<15>;
/// A bit for each text line.
type Anodes = Bits<29>;
/// The code of a `Method`; any other means that there is nothing to write.
type MethodCode = Bits<3>;
/// A time in clocks.
type Clocks = Bits<21>;
