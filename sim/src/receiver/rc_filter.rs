//! The filter on the sigma-delta pin, and a recorder on its output.

use glowcast_spec::receiver::pins::SIGMA_DELTA;
use glowcast_spec::sign::SAMPLE_HZ;
use glowcast_spec::time::{Picos, to_seconds};

use crate::dsp::{self, DelayLine, OnePole, StepSampler};
use crate::engine::Change;

/// The circuit is stepped this many times for each sample.
const STEPS: usize = 64;
const STEP_HZ: f64 = STEPS as f64 * SAMPLE_HZ as f64;
/// Each of two RC sections, which do not load each other.
const CORNER_HZ: f64 = 72_000.0;
/// The recorder is flat to 15 kHz, and 80 dB down on what would alias to there.
const TAPS: usize = 14 * STEPS;
const BETA: f64 = 8.0;
/// Full scale takes half of the pin's swing.
const GAIN: f64 = 2.0;

/// The pin is taken to be ideal: its supply is quiet, and it rises as fast as it falls.
#[derive(Clone, Debug)]
pub(super) struct RcFilter {
    is_high: bool,
    pin: StepSampler,
    sections: [OnePole; 2],
    taps: Vec<f64>,
    filtered: DelayLine,
    steps: usize,
}

impl Default for RcFilter {
    fn default() -> Self {
        Self {
            is_high: false,
            pin: StepSampler::default(),
            sections: std::array::from_fn(|_| OnePole::new(CORNER_HZ, STEP_HZ, 0.0)),
            taps: dsp::low_pass(TAPS, 0.5 / STEPS as f64, BETA),
            filtered: DelayLine::new(TAPS),
            steps: 0,
        }
    }
}

impl RcFilter {
    /// Appends to `sound` what this change completes.
    #[inline]
    pub fn see(&mut self, change: Change, sound: &mut Vec<f32>) {
        if SIGMA_DELTA.is_high(change.levels) != self.is_high {
            self.wait(change.at, sound);
            self.is_high = !self.is_high;
        }
    }

    /// Runs up to time `until` with the pin as it is.
    pub fn wait(&mut self, until: Picos, sound: &mut Vec<f32>) {
        let level = if self.is_high { GAIN } else { -GAIN };
        self.pin.extend(level, to_seconds(until) * STEP_HZ, |level| {
            self.filtered.push(self.sections.iter_mut().fold(level, |it, rc| rc.low_pass(it)));
            self.steps = (self.steps + 1) % STEPS;
            if self.steps == 0 {
                sound.push(self.filtered.convolve(&self.taps) as f32);
            }
        });
    }
}
