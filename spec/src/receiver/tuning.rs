//! Numbers that the receiver's gateware and its model share. Times are in clocks.

use super::CLOCK_HZ;
use crate::sign::{CARRIER_HZ, DEVIATION_HZ};

/// The carrier's period in silence.
pub const CENTER_PERIOD: u32 = CLOCK_HZ / CARRIER_HZ;
/// The width of the two pulses that each beat gives, one after the other. At half the period, they
/// add up to a steady 1 in silence.
pub const ONE_SHOT: u32 = CENTER_PERIOD / 2;
/// How long an edge is held back, which is the most that a period may exceed the last.
/// A full-scale tone of 15 kHz needs 181.
pub const HOLD: u32 = 186;
/// 6.4 us. Edges of one polarity that are no further apart are noise.
pub const SHORTEST_PERIOD: u32 = 192;
/// 19.2 us. No longer interval is taken for the carrier's period.
pub const LONGEST_PERIOD: u32 = 576;
const _: () = assert!(
    ONE_SHOT <= HOLD
        && HOLD < SHORTEST_PERIOD
        && SHORTEST_PERIOD < CLOCK_HZ / (CARRIER_HZ + DEVIATION_HZ)
        && LONGEST_PERIOD > CLOCK_HZ / (CARRIER_HZ - DEVIATION_HZ)
);

/// What a cycle of light adds to the doubt that the comparator is the way up that it is taken to be,
/// and what a dark one takes off. They balance at 56% light, and a sign gives 54% at most.
pub const LIT_WEIGHT: u32 = 7;
/// See [`LIT_WEIGHT`]. A doubt of less than 16 is dropped whole.
pub const DARK_WEIGHT: u32 = 9;
/// The doubt at which it is taken to be the other way up: 156 us of light, or 0.75 ms of a sign at
/// its brightest that is seen upside down.
pub const TURNING_DOUBT: u32 = 1 << 15;

/// The squelch opens when its score reaches this, and closes at 0.
pub const OPEN_SCORE: u32 = 63;
/// What a whole period adds to the score. A missing one takes off 1, so that a picture is heard
/// if about two fifths of its rows are lit.
pub const STEADY_REWARD: u32 = 2;
/// What an edge of noise takes off.
pub const CROWDED_PENALTY: u32 = 8;

/// 2.2 ms: how far the sound runs behind the squelch, which then has time to close and fade.
pub const DELAY: u32 = 512 * 128;

/// The gain at which full deviation is full scale, in 256 steps of a 16-bit sample: 290.
pub const FULL_GAIN: u32 = (1 << 7) * CARRIER_HZ / DEVIATION_HZ;
/// The time of one step up in gain: 9.9 ms for all of them.
pub const FADE_IN_STEP: u32 = 1024;
/// The steps that pass before a fade-in starts, while the delay empties of noise.
pub const FLUSH_STEPS: u32 = DELAY / FADE_IN_STEP;
/// The time of one step down: 1.2 ms for all of them.
pub const FADE_OUT_STEP: u32 = 128;

/// At each step, the DC block's mean moves toward the sound by their difference shifted this far.
pub const DC_SHIFT: u32 = 11;
/// The time of a step, which puts the corner at 4.6 Hz.
pub const DC_STEP: u32 = 512;
/// The same while the gain is 0. The mean then dies away in a few milliseconds.
pub const QUIET_DC_STEP: u32 = 4;

/// The period of the I2S bit clock and of the sigma-delta modulator: 3 MHz.
pub const CLOCKS_PER_BIT: u32 = 10;
/// Two channels of 32 bits.
pub const BITS_PER_FRAME: u32 = 64;
