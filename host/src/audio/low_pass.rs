//! The filter that keeps sound inside the audio band, above which FM sidebands would fold back.

use std::f64::consts::TAU;

use glowcast_spec::sign::{AUDIO_BAND_HZ, SAMPLE_HZ};

/// The distance from the top of the band to the start of the stop band.
const TRANSITION_HZ: u32 = 2_000;
/// The four-term Blackman-Harris window, whose main lobe is 8 bins wide.
const WINDOW: [f64; 4] = [0.35875, 0.48829, 0.14128, 0.01168];
const ORDER: usize = (8 * SAMPLE_HZ / TRANSITION_HZ) as usize;

/// A linear-phase windowed-sinc filter at [`SAMPLE_HZ`].
pub(super) struct LowPass {
    taps: Vec<f64>,
    history: Vec<f64>,
}

impl LowPass {
    /// How many samples late the output is.
    pub const DELAY: usize = ORDER / 2;

    pub fn new() -> Self {
        let cutoff = f64::from(AUDIO_BAND_HZ + TRANSITION_HZ / 2) / f64::from(SAMPLE_HZ);
        let tap = |index: usize| {
            let x = TAU * (index as f64 - Self::DELAY as f64);
            let sinc = if index == Self::DELAY { 1.0 } else { (x * cutoff).sin() / (x * cutoff) };
            let term = |k: usize| WINDOW[k] * (k as f64 * x / ORDER as f64).cos();
            2.0 * cutoff * sinc * (0..WINDOW.len()).map(term).sum::<f64>()
        };
        Self { taps: (0..=ORDER).map(tap).collect(), history: vec![0.0; ORDER] }
    }

    /// Filters the next block in place.
    pub fn apply(&mut self, block: &mut [f64]) {
        self.history.extend_from_slice(block);
        block.fill(0.0);
        // With the taps in the outer loop, the inner one vectorizes.
        for (offset, tap) in self.taps.iter().enumerate() {
            for (output, input) in block.iter_mut().zip(&self.history[offset..]) {
                *output += tap * input;
            }
        }
        self.history.drain(..block.len());
    }
}
