//! The ports of the `label` design.

use crate::pins::Pin;

/// Input: the level of the wire.
pub const RX: Pin = Pin::first("rx", 1);
/// Input: the level of the EEPROM's data line.
pub const SDA_IN: Pin = RX.then("sda_in", 1);
/// Input: the two buttons, low while pressed.
pub const BUTTONS_N: Pin = SDA_IN.then("buttons_n", 2);

/// Output: low to pull the wire low.
pub const TX: Pin = Pin::first("tx", 1);
/// Output: the EEPROM's clock.
pub const SCL: Pin = TX.then("scl", 1);
/// Output: low to pull the EEPROM's data line low.
pub const SDA_OUT: Pin = SCL.then("sda_out", 1);
/// Output: serial data for the LCD drivers.
pub const LCD_DATA: Pin = SDA_OUT.then("lcd_data", 1);
/// Output: shifts it in as it rises.
pub const LCD_CLOCK: Pin = LCD_DATA.then("lcd_clock", 1);
/// Output: moves all 160 bits to the segments as it rises.
pub const LCD_LOAD: Pin = LCD_CLOCK.then("lcd_load", 1);
/// Output: the square wave that the drivers make the LCDs' AC from.
pub const BACKPLANE: Pin = LCD_LOAD.then("backplane", 1);
/// Output: the LED.
pub const LED: Pin = BACKPLANE.then("led", 1);
