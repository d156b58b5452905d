//! From light to current: the path, the lens, the photodiode and its amplifier.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustfft::num_complex::Complex64;

use super::{Optics, TICK_HZ};
use crate::dsp::OnePole;

const ELECTRON_COULOMBS: f64 = 1.602_176_634e-19;

// The rest are assumptions: round figures for cheap parts, not those of any data sheet.

/// One lit LED of any color, on its axis: 40 mcd at 200 lm/W.
const LED_WATTS_PER_STERADIAN: f64 = 0.040 / 200.0;
/// A lens 25 mm across.
const LENS_M2: f64 = PI * 0.0125 * 0.0125;
/// Silicon, between green and red.
const AMPS_PER_WATT: f64 = 0.35;
/// White room light.
const AMBIENT_LUMENS_PER_WATT: f64 = 300.0;
/// The share of the room's illuminance that reaches the photodiode: walls that reflect half,
/// seen within 15 degrees of the axis (sin^2 = 0.067).
const AMBIENT_SHARE: f64 = 0.5 * 0.067;
/// Fluorescent tubes on magnetic ballasts.
const FLICKER_DEPTH: f64 = 0.3;
/// The amplifier's noise at its input, taken as white: that of a 4 kilohm feedback resistor.
const AMPLIFIER_AMPS_PER_ROOT_HZ: f64 = 2e-12;
/// The coupling capacitor's corner: above the flicker and far below the carrier.
const COUPLING_HZ: f64 = 1_000.0;

#[derive(Clone, Debug)]
pub(super) struct Photodiode {
    amps_per_led: f64,
    ambient_amps: f64,
    /// The flicker as a phasor, and its turn in one tick.
    flicker: Complex64,
    flicker_turn: Complex64,
    bandwidth: OnePole,
    coupling: OnePole,
    rng: Xoshiro256PlusPlus,
}

impl Photodiode {
    pub(super) fn new(optics: &Optics) -> Self {
        let amps_per_irradiance = LENS_M2 * AMPS_PER_WATT;
        let ambient_amps =
            optics.ambient_lux / AMBIENT_LUMENS_PER_WATT * AMBIENT_SHARE * amps_per_irradiance;
        Self {
            amps_per_led: LED_WATTS_PER_STERADIAN / optics.distance_m.powi(2) * amps_per_irradiance,
            ambient_amps,
            flicker: (FLICKER_DEPTH * ambient_amps).into(),
            flicker_turn: Complex64::cis(TAU * 2.0 * optics.mains_hz / TICK_HZ),
            bandwidth: OnePole::new(optics.photodiode_hz, TICK_HZ, ambient_amps),
            coupling: OnePole::new(COUPLING_HZ, TICK_HZ, ambient_amps),
            rng: Xoshiro256PlusPlus::seed_from_u64(optics.seed),
        }
    }

    /// The RMS noise of one tick with the sign dark and the flicker at its crest.
    pub(super) fn idle_noise_amps(&self) -> f64 {
        noise_amps(self.ambient_amps * (1.0 + FLICKER_DEPTH))
    }

    /// The AC-coupled current, given the mean number of LEDs lit during this tick.
    #[inline]
    pub(super) fn tick(&mut self, leds: f64) -> f64 {
        self.flicker *= self.flicker_turn;
        let amps = leds * self.amps_per_led + self.ambient_amps + self.flicker.im;
        // Noise is added after the roll-off, so that a slow photodiode is never a quieter one.
        let amps = self.bandwidth.low_pass(amps) + noise_amps(amps) * self.unit_noise();
        self.coupling.high_pass(amps)
    }

    /// Noise of unit variance: four uniform values from one random word. That is bell-shaped
    /// already, and closer still to Gaussian once the limiter's filter has summed eight ticks.
    #[inline]
    fn unit_noise(&mut self) -> f64 {
        let word = self.rng.next_u64();
        let uniform = |shift: u32| u32::from((word >> shift) as u16);
        let sum = uniform(0) + uniform(16) + uniform(32) + uniform(48);
        (f64::from(sum) / 65_536.0 - 2.0) * 3_f64.sqrt()
    }
}

/// The RMS shot and amplifier noise of one tick in which `amps` flow.
fn noise_amps(amps: f64) -> f64 {
    let density = 2.0 * ELECTRON_COULOMBS * amps + AMPLIFIER_AMPS_PER_ROOT_HZ.powi(2);
    (density * (TICK_HZ / 2.0)).sqrt()
}
