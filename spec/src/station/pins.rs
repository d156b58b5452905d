//! The ports that the station has beyond [the sign's](crate::sign::pins).

use crate::pins::Pin;
use crate::sign::pins::{CARRIER, COLUMN_DATA};

/// Input: the keypad's four return lines, then the slider's.
pub const RETURNS: Pin = CARRIER.then("returns", super::SLIDER_LINE as u32 + 1);

/// Output: the driver conductors of the LCD and the switches.
pub const CONDUCTORS: Pin = COLUMN_DATA.then("conductors", 42);
/// Output: the LCD's common electrode.
pub const BACKPLANE: Pin = CONDUCTORS.then("backplane", 1);
