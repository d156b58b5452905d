//! Numbers that the `fine` modulator's gateware and its model share.

use super::{CARRIER_HZ, DEVIATION_HZ};
use crate::time::OSCILLATOR_HZ;

/// The places for an edge in one 12 MHz cycle. Every board's PLL can make exactly ten times that.
pub const SLOTS: u32 = 10;
/// The clock that places the edges.
pub const CLOCK_HZ: u32 = SLOTS * OSCILLATOR_HZ;

/// In 64ths. They undo the interpolator's droop of 3.7 dB at 14 kHz, and their sum of 63 trims
/// full scale to 44.0 kHz.
pub const TAPS: [i32; 5] = [2, -16, 91, -16, 2];

/// The width of the NCO's phase. It sets the gain: the interpolator multiplies a sample by the
/// square of the clocks in its period, and that is then a step of the phase.
pub const PHASE_BITS: u32 = 39;
/// What the NCO adds to its phase each clock in silence.
pub const CENTER_STEP: u64 = step_for(CARRIER_HZ);

/// The step's limits are multiples of 2 to this power, so that only its top bits are compared.
pub const LIMIT_SHIFT: u32 = 23;
/// The least step, which the filters' overshoot would otherwise pass.
pub const SLOWEST: u64 = limit(CARRIER_HZ - DEVIATION_HZ);
/// The greatest step. Any faster, and a row would not load in the dark.
pub const FASTEST: u64 = limit(CARRIER_HZ + DEVIATION_HZ);

/// The low bits of phase and step that finding an edge ignores. It keeps 12 of the step.
pub const DIVIDER_SHIFT: u32 = 21;
/// How much of the errors of the last three edges goes into the next, in quarters. It moves their
/// noise above the audio band.
pub const FEEDBACK: [i32; 3] = [7, -6, 2];
/// Added to the place of every edge, in 512ths of a slot, so that none is negative.
pub const LEAD: u32 = 12 * 512;

const fn step_for(hz: u32) -> u64 {
    ((hz as u64) << PHASE_BITS) / OSCILLATOR_HZ as u64
}

const fn limit(hz: u32) -> u64 {
    (step_for(hz) + (1 << (LIMIT_SHIFT - 1))) >> LIMIT_SHIFT << LIMIT_SHIFT
}
