//! An ideal voltage-controlled oscillator, for the sign's external carrier pin.

use glowcast_spec::sign::{CARRIER_HZ, DEVIATION_HZ, SAMPLE_HZ};
use glowcast_spec::time::{Picos, SECOND};

use crate::dsp::{self, DelayLine};

/// Steps per sample. Straight lines between steps lose 0.04 dB at 15 kHz, and a step is shorter
/// than any half period, so it holds one edge at most.
const STEPS: usize = 8;
const STEP_HZ: u64 = STEPS as u64 * SAMPLE_HZ as u64;
/// The interpolator's span in samples and its window: flat to 18 kHz, 115 dB down from 30 kHz.
const SPAN: usize = 32;
const BETA: f64 = 12.0;

/// Turns 48 kHz samples into a square wave at 100 kHz + 44.1 kHz x sample / 32768.
///
/// The wave starts low at time 0. Its frequency follows the band-limited signal through the
/// samples, 16 samples late, and is clamped where that overshoots full scale.
#[derive(Clone, Debug)]
pub struct Vco {
    /// The interpolator's taps for each step of a sample.
    taps: [Vec<f64>; STEPS],
    samples: DelayLine,
    steps_done: u64,
    /// The frequency now, in half periods per step.
    speed: f64,
    /// The part of this half period that is still to go.
    to_edge: f64,
    level: bool,
}

impl Default for Vco {
    fn default() -> Self {
        let filter = dsp::low_pass(SPAN * STEPS, 0.5 / STEPS as f64, BETA);
        let taps = std::array::from_fn(|step| {
            let taps = filter[step..].iter().step_by(STEPS);
            // Each step gets a gain of exactly one, so a steady input gives a steady frequency.
            let gain: f64 = taps.clone().sum();
            taps.map(|tap| tap / gain).collect()
        });
        let samples = DelayLine::new(SPAN);
        Self { taps, samples, steps_done: 0, speed: speed_for(0.0), to_edge: 1.0, level: false }
    }
}

impl Vco {
    /// Plays `samples`, and appends the time and new level of each edge to `edges`.
    pub fn feed(&mut self, samples: &[i16], edges: &mut Vec<(Picos, bool)>) {
        for &sample in samples {
            self.samples.push(f64::from(sample) / 32_768.0);
            for step in 0..STEPS {
                let control = self.samples.convolve(&self.taps[step]);
                edges.extend(self.glide_to(speed_for(control)));
            }
        }
    }

    /// How far the wave is known: the length of all the samples so far. No later call gives an
    /// edge before this time.
    pub fn horizon(&self) -> Picos {
        self.time_in_step(0.0)
    }

    /// Runs one step, in which the frequency moves in a straight line to `speed`.
    fn glide_to(&mut self, speed: f64) -> Option<(Picos, bool)> {
        let travel = (self.speed + speed) / 2.0;
        let edge = (self.to_edge <= travel).then(|| {
            // Under steady acceleration, v^2 = u^2 + 2as and t = 2s / (u + v).
            let at_edge = (self.speed.powi(2) + 2.0 * (speed - self.speed) * self.to_edge).sqrt();
            let fraction = 2.0 * self.to_edge / (self.speed + at_edge);
            self.to_edge += 1.0;
            self.level = !self.level;
            (self.time_in_step(fraction), self.level)
        });
        self.to_edge -= travel;
        self.speed = speed;
        self.steps_done += 1;
        edge
    }

    /// The picosecond nearest to `fraction` of the way through this step. It is reckoned in
    /// integers because an `f64` runs out of picoseconds within hours.
    fn time_in_step(&self, fraction: f64) -> Picos {
        let within = (fraction * SECOND as f64) as u64 + STEP_HZ / 2;
        let scaled = u128::from(self.steps_done) * u128::from(SECOND) + u128::from(within);
        (scaled / u128::from(STEP_HZ)) as Picos
    }
}

/// Half periods per step for a control value whose full scale is 1.
fn speed_for(control: f64) -> f64 {
    let hz = f64::from(CARRIER_HZ) + f64::from(DEVIATION_HZ) * control.clamp(-1.0, 1.0);
    2.0 * hz / STEP_HZ as f64
}

/// The edges for a tone at -1 dBFS.
#[cfg(test)]
pub(super) fn test_tone(tone_hz: f64, milliseconds: u32) -> Vec<(Picos, bool)> {
    let radians = std::f64::consts::TAU * tone_hz / f64::from(SAMPLE_HZ);
    let samples: Vec<i16> = (0..milliseconds * SAMPLE_HZ / 1000)
        .map(|n| (29_205.0 * (radians * f64::from(n)).sin()).round() as i16)
        .collect();
    let mut edges = Vec::new();
    Vco::default().feed(&samples, &mut edges);
    edges
}

#[cfg(test)]
mod tests {
    use glowcast_spec::time::{MICROSECOND, MILLISECOND};

    use super::*;
    use crate::sign::meter::tone_in_edges;

    #[test]
    fn silence_gives_exactly_100_khz_starting_low() {
        let (mut vco, mut edges) = (Vco::default(), Vec::new());
        vco.feed(&[0; 48_001], &mut edges);
        let expected = (1..=200_004).map(|n| (n * 5 * MICROSECOND, n % 2 == 1));
        assert!(edges.into_iter().eq(expected));
    }

    #[test]
    fn a_tone_is_as_clean_as_its_16_bits() {
        let figures = tone_in_edges(&test_tone(997.0, 200), 997.0).unwrap();
        assert!(figures.sinad_db > 95.0, "{figures:?}");
    }

    #[test]
    fn the_response_is_flat_to_a_tenth_of_a_decibel() {
        for tone_hz in [400.0, 997.0, 7_001.0, 14_500.0] {
            let figures = tone_in_edges(&test_tone(tone_hz, 80), tone_hz).unwrap();
            assert!(20.0 * (figures.deviation_hz / 39_305.0).log10().abs() < 0.1, "{figures:?}");
        }
    }

    #[test]
    fn overshoot_never_takes_the_carrier_out_of_range() {
        let mut edges = Vec::new();
        Vco::default().feed(&[[i16::MAX; 9], [i16::MIN; 9]].concat().repeat(20), &mut edges);
        let halves = edges.windows(2).map(|pair| pair[1].0 - pair[0].0);
        assert!(halves.clone().min().unwrap() >= SECOND / (2 * 144_100));
        assert!(halves.max().unwrap() <= SECOND / (2 * 55_900) + 1);
    }

    #[test]
    fn feeding_in_pieces_gives_the_same_edges_and_respects_the_horizon() {
        let samples: Vec<i16> = (0..480_i16).map(|n| n.wrapping_mul(7919)).collect();
        let (mut vco, mut whole, mut pieces) = (Vco::default(), Vec::new(), Vec::new());
        Vco::default().feed(&samples, &mut whole);
        for piece in samples.chunks(7) {
            let (before, known) = (vco.horizon(), pieces.len());
            vco.feed(piece, &mut pieces);
            assert!(pieces[known..].iter().all(|(at, _)| (before..=vco.horizon()).contains(at)));
        }
        assert_eq!((pieces, vco.horizon()), (whole, 10 * MILLISECOND));
    }
}
