//! The message display for a machine controller.

pub mod glyphs;
mod rom;

pub use rom::{Cell, Link, LiveDigits, Punctuation, Rom, Unit, UnitError};

/// The display's character stations, and so the cells of a unit.
pub const CHARACTERS: usize = 16;
/// The units in the ROM. A message's number is the address of its first unit.
pub const UNITS: usize = 128;
