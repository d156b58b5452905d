//! Numbers that the sign's gateware and its model share, derived from the oscillator.

use std::time::Duration;

use super::{CARRIER_HZ, DEVIATION_HZ, SAMPLE_HZ};
use crate::time::OSCILLATOR_HZ;

/// Clocks in one audio sample.
pub const CLOCKS_PER_SAMPLE: u32 = OSCILLATOR_HZ / SAMPLE_HZ;
const _: () = assert!(OSCILLATOR_HZ.is_multiple_of(SAMPLE_HZ));

/// A carrier with no edge for this long has stopped. Its slowest half period is 8.9 us.
pub const WATCHDOG_TIMEOUT: Duration = Duration::from_micros(20);

/// A row that has had this much light since the scan came to it is put out.
pub const LONGEST_GLOW: Duration = Duration::from_micros(11);

/// The clocks after a step of the scan in which an external carrier cannot step it again: its
/// shortest period, less the time that it takes to see a step.
pub const fn rest_clocks(clock_hz: u32) -> u32 {
    clock_hz / (CARRIER_HZ + DEVIATION_HZ + 100) - 5
}

/// The width of the NCO's phase, whose top bit is the carrier.
pub const PHASE_BITS: u32 = 31;
/// What the NCO adds to its phase each clock in silence.
pub const CENTER_STEP: u32 = step_for(CARRIER_HZ);
/// The clocks of each sample period during which the NCO's step ramps to the next sample.
///
/// Adding the difference between two samples this many times both interpolates and multiplies,
/// so the count is chosen to be the gain: 241 of 250 clocks make full scale 44.13 kHz.
pub const RAMP_CLOCKS: u32 = (step_for(DEVIATION_HZ) + (1 << 14)) >> 15;
const _: () = assert!(RAMP_CLOCKS < CLOCKS_PER_SAMPLE);

const fn step_for(hz: u32) -> u32 {
    (((hz as u64) << PHASE_BITS) / OSCILLATOR_HZ as u64) as u32
}
