//! The synthesizer behind the test tone and the demo's tune.

use std::f64::consts::TAU;
use std::time::Duration;

use super::{amplitude, peak, samples_in, seconds};

const LENGTH: Duration = Duration::from_secs(6);
const PEAK_DBFS: f64 = -3.0;
const EIGHTH_S: f64 = 0.2;

/// Each note's MIDI key, and its length in eighths.
#[rustfmt::skip]
const MELODY: [(u8, u8); 15] = [
    (69, 1), (74, 1), (78, 1), (81, 2), (78, 1),
    (83, 2), (81, 1), (78, 1), (74, 2),
    (79, 1), (78, 1), (76, 2), (73, 1), (76, 1),
    (74, 10),
];
/// Each chord's keys from the bass up, and its length: D, B minor, A seventh, D.
const CHORDS: [([u8; 4], u8); 4] =
    [([50, 57, 62, 66], 6), ([47, 54, 62, 66], 6), ([45, 55, 61, 64], 6), ([50, 57, 62, 66], 10)];

/// An instrument: its harmonics and its envelope.
struct Voice {
    /// The amplitudes of the fundamental and its overtones.
    harmonics: &'static [f64],
    attack_s: f64,
    /// The time constant of the fundamental. Overtones die sooner, as on a struck string.
    decay_s: f64,
    release_s: f64,
}

const BELL: Voice =
    Voice { harmonics: &[1.0, 0.35, 0.12, 0.08], attack_s: 0.008, decay_s: 0.7, release_s: 0.35 };
const HARP: Voice =
    Voice { harmonics: &[0.3, 0.14, 0.05], attack_s: 0.03, decay_s: 1.4, release_s: 0.3 };

impl Voice {
    /// Adds a note to `mix`. Times are in eighths.
    fn play(&self, mix: &mut [f64], key: u8, start: u8, length: u8) {
        let hz = 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
        let end_s = f64::from(length) * EIGHTH_S + self.release_s;
        let first = samples_in(Duration::from_secs_f64(f64::from(start) * EIGHTH_S));
        let times = (0..).map(seconds).take_while(|&t| t < end_s);
        // Each harmonic is a power of the fundamental's phasor, which turns and shrinks each sample.
        let (shrink, angle) = ((-seconds(1) / self.decay_s).exp(), TAU * hz * seconds(1));
        let (turn, mut phasor) = ([angle.cos(), angle.sin()].map(|it| it * shrink), [1.0, 0.0]);
        for (level, t) in mix.iter_mut().skip(first as usize).zip(times) {
            let envelope = ease(t / self.attack_s) * ease((end_s - t) / self.release_s);
            let powers = std::iter::successors(Some(phasor), |power| Some(product(*power, phasor)));
            let sounds = self.harmonics.iter().zip(powers).map(|(size, [_, sine])| size * sine);
            *level += envelope * sounds.sum::<f64>();
            phasor = product(phasor, turn);
        }
    }
}

/// Of two complex numbers.
fn product([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
}

/// Rises from 0 to 1 without a corner, which would be heard as a click.
fn ease(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

pub(super) fn sine(hz: f64, seconds: f64) -> f64 {
    (TAU * (hz * seconds).fract()).sin()
}

/// A bell melody over broken chords, ending in silence so that it can loop.
pub(super) fn tune() -> Vec<f64> {
    let mut mix = vec![0.0; samples_in(LENGTH) as usize];
    let mut now = 0;
    for (key, length) in MELODY {
        BELL.play(&mut mix, key, now, length);
        now += length;
    }
    now = 0;
    for (chord, length) in CHORDS {
        for (step, key) in (0..).zip(chord) {
            HARP.play(&mut mix, key, now + step, length - step);
        }
        now += length;
    }
    let gain = amplitude(PEAK_DBFS) / peak(&mix);
    mix.into_iter().map(|level| level * gain).collect()
}
