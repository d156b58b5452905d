//! The message display for a machine controller.

mod example;
#[doc(hidden)]
pub mod glyphs;
pub mod lcd;
mod params;
pub mod pins;
mod rom;

pub use params::{MessagesParams, Timing};
pub use rom::{Cell, Link, LiveDigits, Punctuation, Rom, Unit, UnitError};

/// The display's character stations, and so the cells of a unit.
pub const CHARACTERS: usize = 16;
/// The units in the ROM. A message's number is the address of its first unit.
pub const UNITS: usize = 128;

/// The three BCD digits that select message `number`, which is taken modulo 1000.
pub const fn bcd(number: u16) -> u16 {
    (number / 100 % 10) << 8 | (number / 10 % 10) << 4 | (number % 10)
}
