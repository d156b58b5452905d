//! From the carrier's beats to sound: an FM demodulator and its audio filter.
//!
//! Each beat is one more cycle of the carrier's phase, and the sound is that phase's slope. Where
//! there are no beats, it holds its last reading.

use std::collections::VecDeque;

use glowcast_spec::sign::{CARRIER_HZ, DEVIATION_HZ, SAMPLE_HZ};

use super::bridge::{Bridge, LONGEST_GAP_S, LONGEST_PERIOD_S};
use crate::dsp::{self, DelayLine, OnePole};

/// How far it runs behind the light: a flash, a gap, and the three periods on each side that bridge it.
const DELAY_S: f64 = LONGEST_GAP_S + 7.0 * LONGEST_PERIOD_S;
/// A held reading fades in 2 ms: slowly beside a scan, and soon once the light has gone.
const HOLD_DECAY: f64 = 1.0 - 1.0 / (0.002 * FILTER_HZ);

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
    bridge: Bridge,
    /// Their times in seconds, from two before the last reading's.
    beats: VecDeque<f64>,
    readings: u64,
    /// The cycles from the second of `beats` to the last reading, if there was a carrier then.
    phase: Option<f64>,
    /// The latest deviation, where full scale is 1.
    reading: f64,
    filter: AudioFilter,
}

impl Default for Demodulator {
    fn default() -> Self {
        Self {
            bridge: Bridge::default(),
            beats: VecDeque::new(),
            readings: 0,
            phase: None,
            reading: 0.0,
            filter: AudioFilter::new(),
        }
    }
}

impl Demodulator {
    /// Takes a pulse at time `now`, in seconds.
    pub(super) fn pulse(&mut self, now: f64) {
        self.advance(now);
        self.bridge.push(now, |beat| self.beats.push_back(beat));
    }

    /// Runs up to time `now`, in seconds.
    pub(super) fn advance(&mut self, now: f64) {
        while (self.readings as f64 + 0.5) < now * FILTER_HZ {
            self.read(self.readings as f64 / FILTER_HZ - DELAY_S);
            self.filter.push(self.reading);
            self.readings += 1;
        }
    }

    pub(super) fn take_audio(&mut self, out: &mut Vec<f32>) {
        out.append(&mut self.filter.audio);
    }

    fn read(&mut self, at: f64) {
        while self.beats.get(2).is_some_and(|&beat| beat <= at) {
            self.beats.pop_front();
            self.phase = self.phase.map(|phase| phase - 1.0);
        }
        let phase = self.phase_at(at);
        self.reading = match std::mem::replace(&mut self.phase, phase).zip(phase) {
            Some((from, to)) => {
                ((to - from) * FILTER_HZ - f64::from(CARRIER_HZ)) / f64::from(DEVIATION_HZ)
            }
            // Stopping at zero keeps the arithmetic out of subnormal numbers, which are slow.
            None if self.reading.abs() < 1e-9 => 0.0,
            None => self.reading * HOLD_DECAY,
        };
    }

    /// From the cubic through the two beats on each side.
    fn phase_at(&self, at: f64) -> Option<f64> {
        let d = *self.beats.get(3)?;
        let [a, b, c] = [0, 1, 2].map(|nth| self.beats[nth]);
        let periods = [b - a, c - b, d - c];
        (at >= b && periods.iter().all(|&period| period <= LONGEST_PERIOD_S)).then(|| {
            let [early, hz, late] = periods.map(f64::recip);
            let (bend, late_bend) = ((hz - early) / (c - a), (late - hz) / (d - b));
            (at - b) * (hz + (at - c) * (bend + (at - a) * (late_bend - bend) / (d - a)))
        })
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
