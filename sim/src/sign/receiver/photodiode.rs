//! From light to current: the path, the lens, the photodiode, its amplifier and an equalizer.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustfft::num_complex::Complex64;

use super::{Optics, STEP_TICKS, Step, TICK_HZ};

const ELECTRON_COULOMBS: f64 = 1.602_176_634e-19;
/// The mean square of the shot noise in one tick.
const SHOT_POWER_PER_AMP: f64 = 2.0 * ELECTRON_COULOMBS * (TICK_HZ / 2.0);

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

/// The equalizer leaves any photodiode with one pole, at 1 MHz: this much is left after a tick.
pub(super) const DECAY: f64 = 0.6;

#[derive(Clone, Debug)]
pub(super) struct Photodiode {
    amps_per_led: f64,
    ambient_amps: f64,
    /// The flicker as a phasor, and its turn in one step.
    flicker: Complex64,
    flicker_turn: Complex64,
    /// What is left of the photodiode's own response after a tick.
    own_decay: f64,
    last_noise: f32,
    output: f32,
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
            flicker_turn: Complex64::cis(TAU * 2.0 * optics.mains_hz * STEP_TICKS as f64 / TICK_HZ),
            own_decay: (-TAU * optics.photodiode_hz / TICK_HZ).exp(),
            last_noise: 0.0,
            output: 0.0,
            rng: Xoshiro256PlusPlus::seed_from_u64(optics.seed),
        }
    }

    /// The RMS noise of one tick with the sign dark and the flicker at its crest. The equalizer
    /// raises that of a slow photodiode.
    pub(super) fn idle_noise_amps(&self) -> f64 {
        noise_power(self.ambient_amps * (1.0 + FLICKER_DEPTH)).sqrt() * self.boost().max(1.0)
    }

    /// The equalizer's gain at high frequencies.
    fn boost(&self) -> f64 {
        (1.0 - DECAY) / (1.0 - self.own_decay)
    }

    /// The flicker's amplitude in amps, and its radians in a step. It starts at 0, rising.
    pub(super) fn flicker(&self) -> (f64, f64) {
        (FLICKER_DEPTH * self.ambient_amps, self.flicker_turn.arg())
    }

    /// Turns the mean number of LEDs lit in each tick into the current, less the room's mean.
    #[inline(never)]
    pub(super) fn run(&mut self, steps: &mut [Step]) {
        let [per_led, boost, own_decay, decay] =
            [self.amps_per_led, self.boost(), self.own_decay, DECAY].map(|it| it as f32);
        let dark_power = noise_power(self.ambient_amps) as f32;
        // A copy on the stack can be kept in registers.
        let mut it = self.clone();
        for step in steps {
            let flicker = it.flicker.im as f32;
            it.flicker *= it.flicker_turn;
            let amps = step.iter().sum::<f32>() * (per_led / STEP_TICKS as f32) + flicker;
            let scale = boost * (dark_power + SHOT_POWER_PER_AMP as f32 * amps).sqrt();
            let noise = noise(it.rng.next_u64(), scale);

            // The noise comes in after the photodiode's pole, so the equalizer's zero, which cancels
            // that pole for the light, is left to act on the noise alone.
            let earlier = [it.last_noise, noise[0], noise[1], noise[2]];
            let [a, b, c, d] = from_fn(|tick| {
                (1.0 - decay) * per_led * step[tick] + (noise[tick] - own_decay * earlier[tick])
            });
            // The pole takes two ticks at a time, as each has to wait for the last.
            let second = decay * decay * it.output + (decay * a + b);
            let fourth = decay * decay * second + (decay * c + d);
            let output = [decay * it.output + a, second, decay * second + c, fourth];
            *step = from_fn(|tick| output[tick] + flicker);
            (it.last_noise, it.output) = (noise[3], fourth);
        }
        *self = it;
    }
}

/// Noise of this RMS: two uniform values a tick, all from one random word. That is close to
/// Gaussian once a step or more has been summed.
#[inline]
fn noise(word: u64, rms: f32) -> Step {
    const BYTES: u64 = 0x00FF_00FF_00FF_00FF;
    let (sums, scale) = ((word & BYTES) + (word >> 8 & BYTES), rms * (6_f32.sqrt() / 256.0));
    from_fn(|tick| (f32::from((sums >> (16 * tick)) as u16) - 255.0) * scale)
}

/// The mean square of the shot and amplifier noise in one tick in which `amps` flow.
fn noise_power(amps: f64) -> f64 {
    SHOT_POWER_PER_AMP * amps + AMPLIFIER_AMPS_PER_ROOT_HZ.powi(2) * (TICK_HZ / 2.0)
}
