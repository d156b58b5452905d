//! The ports of the `messages` design.

use super::glyphs::WORD_BITS;
use crate::pins::Pin;

/// Input: a message number in three BCD digits, or a live digit in the low four bits.
pub const BUS: Pin = Pin::first("bus", 12);
/// Input: its rise selects the message on the bus.
pub const SELECT: Pin = BUS.then("select", 1);

/// Output: low while a character is lit.
pub const OE_N: Pin = Pin::first("oe_n", 1);
/// Output: the character station to light, from 0 at the left.
pub const STATION: Pin = OE_N.then("station", 4);
/// Output: that station's segment word.
pub const SEGMENTS: Pin = STATION.then("segments", WORD_BITS);
/// Output: the bus is wanted for live digits.
pub const RDRT: Pin = SEGMENTS.then("rdrt", 1);
/// Output: the digit that is wanted, with RC11 in bit 0 and RC16 in bit 5.
pub const RC: Pin = RDRT.then("rc", 6);
/// Output: a message of several units is running.
pub const SEQUENCING: Pin = RC.then("sequencing", 1);
/// Output: the last selection was no message number.
pub const REFUSED: Pin = SEQUENCING.then("refused", 1);
