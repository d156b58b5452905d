//! The circuit of `hardware/front_end.cir`, a flash at a time: a photocurrent in, and a pulse out.
//!
//! It fires at the peak of the current's slope. Its figures were measured on that netlist under
//! ngspice, and `testbench/tests/front_end` holds the two together.

use std::f64::consts::TAU;

use glowcast_spec::time::{NANOSECOND, Picos, to_seconds};
use rand::{RngExt, SeedableRng};

use super::{Optics, Sight};
use crate::Random;
use crate::sign::Glow;

/// The one-shot's pulse. Another trigger starts it again.
pub const PULSE: Picos = 3_600 * NANOSECOND;
/// A flash of this length has made its pulse, however long it goes on.
pub(super) const LONG_FLASH: Picos = 1_000 * NANOSECOND;

/// The amplifier's output reaches its rail at this current, the room's included.
const SATURATION_AMPS: f64 = 13.5e-6;
/// The poles that shape the slope, after that of the photodiode's amplifier.
const POLES_NS: [f64; 3] = [150.0, 150.0, 127.0];
/// The amplifier's own pole, as it is drawn.
const DRAWN_HZ: f64 = 1e6;
/// From the start of a long, strong flash to its pulse.
const DELAY_NS: f64 = 501.0;
/// The threshold, in standard deviations: RV1 is set for under one false pulse a second.
const THRESHOLD: f64 = 5.57;
/// How late the pulse comes on average, and how far it strays, for a flash as strong as the noise.
const WALK_NS: f64 = 257.0;
const JITTER_NS: f64 = 551.0;
/// The room's light rises and falls by this share of its mean.
const FLICKER: f64 = 0.3;

/// The noise at the comparator, as the step of photocurrent that equals it, while `amps` flow.
pub(super) fn noise_amps(amps: f64) -> f64 {
    // The amplifier's own noise is the shot noise of 2.17 uA.
    1.36e-9 * ((2.17e-6 + amps) / 2.77e-6).sqrt()
}

/// The peak of a flash's slope, against that of a long flash in the circuit as it is drawn.
#[derive(Clone, Copy, Debug)]
struct Peak {
    height: f64,
    sharpness: f64,
    late_ns: f64,
}

const TICK_NS: f64 = 2.0;
/// The table of peaks has one for each of these lengths of a flash.
const LENGTH_TICKS: usize = 5;

/// The slope that a step of light makes, at each tick.
fn step_slope(amplifier_ns: f64) -> Vec<f64> {
    let mut slope = vec![0.0; 2_000];
    slope[0] = 1.0;
    for pole_ns in POLES_NS.into_iter().chain([amplifier_ns]) {
        let (share, mut charge) = (-(-TICK_NS / pole_ns).exp_m1(), 0.0);
        for value in &mut slope {
            charge += share * (*value - charge);
            *value = charge;
        }
    }
    slope
}

/// The peak for a flash of `ticks`, which is a step up and a step down.
fn peak(slope: &[f64], ticks: usize) -> Peak {
    let flash = |at: usize| slope[at] - at.checked_sub(ticks).map_or(0.0, |at| slope[at]);
    let top = (1..slope.len() - 2).find(|&at| flash(at + 1) < flash(at)).unwrap_or(1);
    let [before, height, after] = [top - 1, top, top + 1].map(flash);
    let sharpness = 2.0 * height - before - after;
    let late_ns = (top as f64 + (after - before) / (2.0 * sharpness)) * TICK_NS;
    Peak { height, sharpness, late_ns }
}

/// A photodiode, its amplifier, and the comparators that trigger the one-shot.
#[derive(Clone, Debug)]
pub struct FrontEnd {
    room_amps: f64,
    flicker_hz: f64,
    amplifier_ns: f64,
    peaks: Vec<Peak>,
    random: Random,
}

impl FrontEnd {
    /// In the room and behind the lens of `sight`.
    pub fn new(optics: &Optics, sight: &Sight) -> Self {
        let [drawn_ns, amplifier_ns] = [DRAWN_HZ, optics.photodiode_hz].map(|hz| 1e9 / (TAU * hz));
        let (drawn, slope) = (peak(&step_slope(drawn_ns), usize::MAX), step_slope(amplifier_ns));
        let longest = ((LONG_FLASH / NANOSECOND) as f64 / TICK_NS) as usize;
        let peaks = (0..=longest).step_by(LENGTH_TICKS).map(|ticks| {
            let Peak { height, sharpness, late_ns } = peak(&slope, ticks.max(1));
            Peak {
                height: height / drawn.height,
                sharpness: sharpness / drawn.sharpness,
                late_ns: late_ns - drawn.late_ns,
            }
        });
        Self {
            room_amps: sight.room_amps,
            flicker_hz: 2.0 * optics.mains_hz,
            amplifier_ns,
            peaks: peaks.collect(),
            random: Random::seed_from_u64(optics.seed),
        }
    }

    /// When this flash triggers the one-shot, if it does.
    pub fn trigger(&mut self, Glow { from, until, amps }: Glow) -> Option<Picos> {
        let flicker = 1.0 + FLICKER * (TAU * self.flicker_hz * to_seconds(from)).sin();
        let room_amps = self.room_amps * flicker;
        let headroom = SATURATION_AMPS - room_amps;
        if amps <= 0.0 || headroom <= 0.0 {
            return None;
        }
        let peak = self.peak((until - from).min(LONG_FLASH));
        let [rise, stray] = self.gaussians();
        let (seen_amps, noise) = (amps.min(headroom), noise_amps(room_amps + amps.min(headroom)));
        if seen_amps * peak.height + rise * noise < THRESHOLD * noise_amps(self.room_amps) {
            return None;
        }
        let weakness = noise / (seen_amps * peak.sharpness);
        let noise_ns = (weakness * (WALK_NS + stray * JITTER_NS)).clamp(-400.0, 400.0);
        let late_ns = peak.late_ns.min(-self.clipped_ns(headroom / amps));
        let late_ns = if amps > headroom { late_ns } else { peak.late_ns };
        Some(from + ((DELAY_NS + late_ns + noise_ns) * NANOSECOND as f64) as Picos)
    }

    /// How much earlier the slope peaks, when the amplifier has room for only this share of a step.
    fn clipped_ns(&self, share: f64) -> f64 {
        if share < 1.0 {
            -self.amplifier_ns * (-share).ln_1p() * (share.recip() - 1.0)
        } else {
            0.0
        }
    }

    fn peak(&self, length: Picos) -> Peak {
        let place = length as f64 / NANOSECOND as f64 / (TICK_NS * LENGTH_TICKS as f64);
        let below = (place as usize).min(self.peaks.len() - 2);
        let (a, b) = (self.peaks[below], self.peaks[below + 1]);
        let between = |a: f64, b: f64| a + (b - a) * (place - below as f64);
        Peak {
            height: between(a.height, b.height),
            sharpness: between(a.sharpness, b.sharpness),
            late_ns: between(a.late_ns, b.late_ns),
        }
    }

    fn gaussians(&mut self) -> [f64; 2] {
        let (radius, turn): (f64, f64) = self.random.random();
        let (radius, (sin, cos)) = ((-2.0 * (1.0 - radius).ln()).sqrt(), (TAU * turn).sin_cos());
        [radius * cos, radius * sin]
    }
}
