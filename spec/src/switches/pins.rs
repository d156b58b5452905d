//! The ports of the scanner's designs, at their widest.

use crate::pins::Pin;

/// Input: the return lines, high while a closed switch joins one to a high conductor.
pub const RETURNS: Pin = Pin::first("returns", 8);
/// Input: the segments to show.
pub const SEGMENTS: Pin = RETURNS.then("segments", 56);
/// Input: asks for a sweep.
pub const REQUEST: Pin = SEGMENTS.then("request", 1);
/// Input: the return line that `reading` is for.
pub const LINE: Pin = REQUEST.then("line", 3);
/// Input: the room's temperature in half degrees Celsius.
pub const TEMPERATURE: Pin = LINE.then("temperature", 7);
/// Input: the button that steps the hours.
pub const SET_HOUR_N: Pin = TEMPERATURE.then("set_hour_n", 1);
/// Input: the button that steps the minutes.
pub const SET_MINUTE_N: Pin = SET_HOUR_N.then("set_minute_n", 1);
/// Input: the level of the sensor's data line.
pub const SDA_IN: Pin = SET_MINUTE_N.then("sda_in", 1);

/// Output: the driver conductors, one for each segment.
pub const CONDUCTORS: Pin = Pin::first("conductors", 56);
/// Output: the LCD's common electrode.
pub const BACKPLANE: Pin = CONDUCTORS.then("backplane", 1);
/// Output: the readings, as serial data.
pub const TX: Pin = BACKPLANE.then("tx", 1);
/// Output: calls for heat.
pub const HEAT: Pin = TX.then("heat", 1);
/// Output: the debounced count of one return line.
pub const READING: Pin = HEAT.then("reading", 8);
/// Output: the latest sweeps agree on `reading`.
pub const SETTLED: Pin = READING.then("settled", 1);
/// Output: a sweep is ending.
pub const SWEPT: Pin = SETTLED.then("swept", 1);
/// Output: a return line is high.
pub const TOUCHED: Pin = SWEPT.then("touched", 1);
/// Output: calls for cooling.
pub const COOL: Pin = TOUCHED.then("cool", 1);
/// Output: the sensor's clock.
pub const SCL: Pin = COOL.then("scl", 1);
/// Output: low to pull the sensor's data line low.
pub const SDA_OUT: Pin = SCL.then("sda_out", 1);
