//! The ports of the `receiver` design.

use crate::pins::Pin;

/// Input: the comparator.
pub const LIGHT: Pin = Pin::first("light", 1);

/// Output: the I2S bit clock.
pub const BCLK: Pin = Pin::first("bclk", 1);
/// Output: the I2S word clock, low for the left channel.
pub const LRCLK: Pin = BCLK.then("lrclk", 1);
/// Output: the I2S data.
pub const SDATA: Pin = LRCLK.then("sdata", 1);
/// Output: the sound as a density of pulses.
pub const SIGMA_DELTA: Pin = SDATA.then("sigma_delta", 1);
/// Output: high while the squelch is closed.
pub const MUTED: Pin = SIGMA_DELTA.then("muted", 1);
