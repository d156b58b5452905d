//! What a label shifts into the drivers of its two LCDs.
//!
//! Each LCD takes the ten bytes of a register, high bit first, and the main LCD's go first.

/// The characters of one LCD.
pub const CHARACTERS: usize = 6;
/// The bits of a character: the flag for the annunciator on its right, then 11 segments.
pub const CHARACTER_BITS: usize = 12;
/// The bytes of a register: the flags above its own number, then the characters from the left.
pub const REGISTER_BYTES: usize = 1 + CHARACTERS * CHARACTER_BITS / 8;

/// In a register's first byte: the dot annunciator.
pub const DOT: u8 = 0x10;
/// In a register's first byte: the square annunciator.
pub const SQUARE: u8 = 0x20;
/// In a register's first byte: the triangle annunciator.
pub const TRIANGLE: u8 = 0x40;
/// In a register's first byte: the LED, which is on while either LCD's register has this.
pub const LED: u8 = 0x80;
