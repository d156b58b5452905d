//! Numbers that the receiver's gateware and its model share. Times are in clocks.

use super::CLOCK_HZ;
use crate::sign::{CARRIER_HZ, DEVIATION_HZ};

/// The carrier's period in silence.
pub const CENTER_PERIOD: u32 = CLOCK_HZ / CARRIER_HZ;
/// The width of the pulse that each edge gives. At half the period, the pulses of the rising and
/// the falling edges add up to 1 in silence.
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

/// The squelch opens when its score reaches this, and closes at 0.
pub const OPEN_SCORE: u32 = 63;
/// What a whole period adds to the score. A missing one takes off 1, so that a picture is heard
/// if about two fifths of its rows are lit.
pub const STEADY_REWARD: u32 = 2;
/// What an edge of noise takes off.
pub const CROWDED_PENALTY: u32 = 8;

/// 2.2 ms: how far the sound runs behind the squelch, which then has time to close and fade.
pub const DELAY: u32 = 513 * 128;

/// The gain at which full deviation is full scale, in 256 steps of a 16-bit sample: 290.
pub const FULL_GAIN: u32 = (1 << 7) * CARRIER_HZ / DEVIATION_HZ;
/// The time of one step up in gain: 9.9 ms for all of them.
pub const FADE_IN_STEP: u32 = 1024;
/// The steps that pass before a fade-in starts, while the delay empties of noise.
pub const FLUSH_STEPS: u32 = DELAY / FADE_IN_STEP;
/// The time of one step down: 1.2 ms for all of them.
pub const FADE_OUT_STEP: u32 = 128;

/// The period of the I2S bit clock and of the sigma-delta modulator: 3 MHz.
pub const CLOCKS_PER_BIT: u32 = 10;
/// Two channels of 32 bits.
pub const BITS_PER_FRAME: u32 = 64;
