//! The ports of the `epaper` design. Its `rx` and `tx` are [the sign's](crate::sign::pins).
//!
//! The three chains of shift registers share a clock and a latch. The last bit shifted is for
//! electrode 0, which is at the left or at the top.

use crate::pins::Pin;
use crate::sign::pins::TX;

/// Output: serial data for the grids, high for a column to be written.
pub const GRID_DATA: Pin = TX.then("grid_data", 1);
/// Output: serial data for the cathodes, high for the pixel line to be written.
pub const CATHODE_DATA: Pin = GRID_DATA.then("cathode_data", 1);
/// Output: serial data for the anodes, high for a text line to be written or erased.
pub const ANODE_DATA: Pin = CATHODE_DATA.then("anode_data", 1);
/// Output: shifts all three chains as it rises.
pub const SHIFT_CLOCK: Pin = ANODE_DATA.then("shift_clock", 1);
/// Output: moves the chains to their electrodes' drivers as it rises.
pub const LATCH: Pin = SHIFT_CLOCK.then("latch", 1);
/// Output: puts the writing voltages on the selected electrodes.
pub const WRITE: Pin = LATCH.then("write", 1);
/// Output: puts the erasing voltage on the selected anodes.
pub const ERASE: Pin = WRITE.then("erase", 1);
/// Output: an update is arriving, or is being written.
pub const BUSY: Pin = ERASE.then("busy", 1);
