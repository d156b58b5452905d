//! The numbers that set the length of a flash. `docs/use/scan.md` has the reasons.

use super::{CARRIER_HZ, DEVIATION_HZ, LIT_SHARE, Modulator, Panel, SignParams, fine};
use crate::bits_for;
use crate::time::OSCILLATOR_HZ;

/// The carrier's high time is averaged over 2 to this power periods. With fewer, a tone in step
/// with the scan stripes the panel. With more, the bass makes it throb.
pub const AVERAGE_SHIFT: u32 = 7;
/// The average gains on [`Exposure::rate`] of every 2 to this power clocks.
pub const RATE_BITS: u32 = 6;
/// A length is counted in slots, with this many bits of fraction.
pub const FRACTION_BITS: u32 = 7;
/// The top bits of that fraction are dithered, over 2 to this power scans.
pub const DITHER_BITS: u32 = 4;
/// Full brightness, in percent.
pub const FULL: u8 = 100;

/// The shortest period of the carrier in clocks, with the basic modulator's overshoot of 30 Hz.
const SHORTEST_PERIOD: f64 = OSCILLATOR_HZ as f64 / (CARRIER_HZ + DEVIATION_HZ + 30) as f64;
/// What the widest matrix takes to load. Counting 32 rows takes one clock less.
const DARK_CLOCKS: u32 = 38;
/// At depth 8. Weighing a flash takes 14, and a receiver needs the rest to see the room's light.
const PLANNED_DARK_CLOCKS: u32 = 32;
/// No modulator keeps the carrier high for longer, and the watchdog lets no other pass twice that.
const LONGEST_HIGH: u32 = 122;
/// 250 ns, which a photodiode's amplifier can be expected to follow.
const AUDIBLE_CLOCKS: u32 = 3;

/// How one sign turns the carrier's mean high time into the length of a flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exposure {
    /// The places for an edge in one clock.
    pub slots: u32,
    /// The carrier comes from a pin, so a flash starts with it and not a clock later.
    pub is_external: bool,
    /// With `unit_shift`, the gain from the average to the light that one lit row adds.
    pub rate: u32,
    /// How far the average is shifted down to give that light.
    pub unit_shift: u32,
    /// The average in silence.
    pub resting_average: u32,
    /// The width of that light.
    pub unit_bits: u32,
    /// The width of a length.
    pub length_bits: u32,
    /// No shorter length gives a flash.
    pub least: u32,
    /// At full brightness, two lit rows or more get at least this length. 0 where they always do.
    pub shortest: u32,
}

impl Exposure {
    /// The numbers for this sign.
    pub fn new(sign: &SignParams) -> Self {
        let is_external = !sign.plays_audio();
        let slots = if sign.modulator() == Modulator::Fine { fine::SLOTS } else { 1 };
        // A plan gives each flash a share of half the period.
        let rows = if sign.plays_plans() { 1 } else { sign.layout().rows() };
        let clock = slots << FRACTION_BITS;
        let high = if is_external { 0.5 } else { f64::from(high_share(sign)) / 256.0 };
        let lit = if is_external || sign.plays_plans() { 0.5 } else { LIT_SHARE };

        // In the dark, the average holds this many periods' worth at full brightness.
        let held = f64::from(((1 << AVERAGE_SHIFT) - 1) * u32::from(FULL));
        let gain = f64::from(clock) * lit / high / f64::from(rows) / held;
        let unit_shift = (-gain.log2()).floor() as u32;
        // An external carrier's own duty is the limit, so its gain is never rounded up.
        let rate = gain * f64::from(1 << (unit_shift + RATE_BITS));
        let rate = if is_external { rate } else { rate.round() } as u32;

        let per_clock = held * f64::from(rate) / f64::from(1 << RATE_BITS);
        let resting = per_clock * high * f64::from(OSCILLATOR_HZ / CARRIER_HZ);
        let longest_high = LONGEST_HIGH << u32::from(is_external);
        let longest_unit = (per_clock * f64::from(longest_high + 2)) as u64 >> unit_shift;
        let two_rows = 2.0 * lit * SHORTEST_PERIOD / f64::from(rows);
        let needs_floor = !is_external && two_rows < f64::from(AUDIBLE_CLOCKS);
        Self {
            slots,
            is_external,
            rate,
            unit_shift,
            resting_average: resting as u32 * u32::from(sign.brightness()) / u32::from(FULL),
            unit_bits: bits_for(longest_unit),
            length_bits: bits_for(longest_unit * u64::from(rows) + 3 * u64::from(clock)),
            // An external flash is two and a half clocks old before the count has begun.
            least: if is_external { 7 << (FRACTION_BITS - 1) } else { 1 << FRACTION_BITS },
            shortest: if needs_floor { AUDIBLE_CLOCKS * clock } else { 0 },
        }
    }
}

/// The fewest clocks for which the sign's own modulator keeps the carrier low.
pub fn dark_clocks(sign: &SignParams) -> u32 {
    match sign.panel() {
        Panel::Matrix(_) => DARK_CLOCKS,
        Panel::Hub(hub) if sign.plays_plans() => PLANNED_DARK_CLOCKS.max(hub.dark_clocks()),
        Panel::Hub(hub) => DARK_CLOCKS.max(hub.dark_clocks()),
    }
}

/// For how many 256ths of a period that modulator keeps the carrier high. No flash outlasts that.
pub fn high_share(sign: &SignParams) -> u8 {
    (256.0 * (1.0 - f64::from(dark_clocks(sign)) / SHORTEST_PERIOD)) as u8
}
