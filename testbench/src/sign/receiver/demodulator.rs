//! From edges to sound: a period-measuring FM demodulator and its audio filter.
//!
//! While every edge arrives this is a pulse counter. A plain counter would turn each dark row
//! into a full-scale click, so this one holds its last reading across any interval that cannot
//! be half a carrier period.

use std::ops::RangeInclusive;

use glowcast_spec::sign::{CARRIER_HZ, DEVIATION_HZ, SAMPLE_HZ};

use super::TICK_HZ;
use super::limiter::LATENCY_TICKS;
use crate::dsp::{self, DelayLine, OnePole, StepSampler};

/// Real half periods last 3.47 to 8.94 us. The gap that a dark row leaves is three of them,
/// 10.4 us or more, so it cannot pass for one.
const HALF_PERIOD_TICKS: RangeInclusive<f64> = 3.2e-6 * TICK_HZ..=9.6e-6 * TICK_HZ;
/// A held reading fades in 2 ms: slowly beside a scan, and soon once the light has gone.
const HOLD_DECAY: f64 = 1.0 - 1.0 / (0.002 * TICK_HZ);

/// The audio filter runs at this multiple of the sample rate.
const OVERSAMPLING: usize = 4;
const FILTER_HZ: f64 = OVERSAMPLING as f64 * SAMPLE_HZ as f64;
/// The low-pass is flat to 15 kHz and 60 dB down from 20 kHz.
const TAPS: usize = 145;
const CUTOFF_HZ: f64 = 17_500.0;
const BETA: f64 = 5.7;
/// The DC block takes 0.3 dB at 20 Hz.
const DC_BLOCK_HZ: f64 = 5.0;

#[derive(Clone, Debug)]
pub(super) struct Demodulator {
    /// Times in ticks.
    now: f64,
    last_edge: f64,
    /// The latest deviation, where full scale is 1.
    reading: f64,
    readings: StepSampler,
    filter: AudioFilter,
}

impl Default for Demodulator {
    fn default() -> Self {
        Self {
            now: 0.0,
            last_edge: f64::NEG_INFINITY,
            reading: 0.0,
            readings: StepSampler::default(),
            filter: AudioFilter::new(),
        }
    }
}

impl Demodulator {
    /// Runs one tick, in which the limiter may have found an edge so many ticks ago.
    #[inline]
    pub(super) fn tick(&mut self, edge_ticks_ago: Option<f64>) {
        self.now += 1.0;
        let edges_known = self.now - LATENCY_TICKS;
        if let Some(ticks_ago) = edge_ticks_ago {
            self.edge(self.now - ticks_ago);
        } else if edges_known - self.last_edge > *HALF_PERIOD_TICKS.end() {
            // Stopping at zero keeps the arithmetic out of subnormal numbers, which are slow.
            self.reading = if self.reading.abs() < 1e-9 { 0.0 } else { self.reading * HOLD_DECAY };
            self.output_until(edges_known);
        }
    }

    pub(super) fn take_audio(&mut self, out: &mut Vec<f32>) {
        out.append(&mut self.filter.audio);
    }

    fn edge(&mut self, at: f64) {
        let half_period = at - self.last_edge;
        if HALF_PERIOD_TICKS.contains(&half_period) {
            let hz = TICK_HZ / (2.0 * half_period);
            self.reading = (hz - f64::from(CARRIER_HZ)) / f64::from(DEVIATION_HZ);
        }
        // A reading covers the interval that it measured. Over the next one instead, its delay
        // would vary with the signal, which is distortion.
        self.output_until(at);
        self.last_edge = at;
    }

    fn output_until(&mut self, tick: f64) {
        let until = tick * (FILTER_HZ / TICK_HZ);
        self.readings.extend(self.reading, until, |reading| self.filter.push(reading));
    }
}

/// Low-pass, decimation to 48 kHz and DC block.
#[derive(Clone, Debug)]
struct AudioFilter {
    taps: Vec<f64>,
    inputs: DelayLine,
    phase: usize,
    dc_block: OnePole,
    audio: Vec<f32>,
}

impl AudioFilter {
    fn new() -> Self {
        Self {
            taps: dsp::low_pass(TAPS, CUTOFF_HZ / FILTER_HZ, BETA),
            inputs: DelayLine::new(TAPS),
            phase: 0,
            dc_block: OnePole::new(DC_BLOCK_HZ, f64::from(SAMPLE_HZ), 0.0),
            audio: Vec::new(),
        }
    }

    fn push(&mut self, input: f64) {
        self.inputs.push(input);
        if self.phase == 0 {
            self.audio.push(self.dc_block.high_pass(self.inputs.convolve(&self.taps)) as f32);
        }
        self.phase = (self.phase + 1) % OVERSAMPLING;
    }
}
