//! Conversion from a file's sample rate to the sign's rate and band.

use glowcast_spec::sign::SAMPLE_HZ;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _, WindowFunction};

use super::RATES_HZ;
use super::low_pass::LowPass;

/// The fewest samples in a block at either rate. Longer blocks make a steeper filter.
const MIN_BLOCK: u32 = 1024;

/// A resampler whose output starts and ends at the same moments as its input.
pub(super) struct Resampler {
    rate_hz: u32,
    fft: Fft<f64>,
    low_pass: LowPass,
    /// Input that does not yet fill a block.
    waiting: Vec<f64>,
    /// What is left of the filters' delay, which is dropped from the output.
    delay: usize,
    taken: u64,
    given: u64,
}

impl Resampler {
    /// A resampler from `rate_hz`, if that is one of [`RATES_HZ`].
    pub fn new(rate_hz: u32) -> Option<Self> {
        if !RATES_HZ.contains(&rate_hz) {
            return None;
        }
        // The delay is half a block. Blocks of even length at both rates make it whole samples.
        let common_hz = gcd(rate_hz, SAMPLE_HZ);
        let periods = MIN_BLOCK.div_ceil(rate_hz.min(SAMPLE_HZ) / common_hz).next_multiple_of(2);
        let block = (periods * (rate_hz / common_hz)) as usize;
        let (from, to) = (rate_hz as usize, SAMPLE_HZ as usize);
        let window = WindowFunction::BlackmanHarris2;
        let fft = Fft::new_custom(from, to, block, 1, 1, window, FixedSync::Both).ok()?;
        let delay = fft.output_delay() + LowPass::DELAY;
        let low_pass = LowPass::new();
        Some(Self { rate_hz, fft, low_pass, waiting: Vec::new(), delay, taken: 0, given: 0 })
    }

    /// The rate of its input.
    pub fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    /// Takes `input`, and appends to `out` whatever output is ready.
    pub fn push(&mut self, input: &[f64], out: &mut Vec<f64>) {
        self.taken += input.len() as u64;
        self.waiting.extend_from_slice(input);
        while self.waiting.len() >= self.fft.input_frames_next() {
            self.convert_block(out);
        }
    }

    /// Appends the rest of the output, once the input has ended.
    pub fn flush(&mut self, out: &mut Vec<f64>) {
        while self.given < self.due() {
            self.waiting.resize(self.fft.input_frames_next(), 0.0);
            self.convert_block(out);
        }
    }

    /// The number of output samples that fall within the input so far.
    fn due(&self) -> u64 {
        (self.taken * u64::from(SAMPLE_HZ)).div_ceil(self.rate_hz.into())
    }

    fn convert_block(&mut self, out: &mut Vec<f64>) {
        let length = self.fft.input_frames_next();
        let input = InterleavedSlice::new(&self.waiting, 1, length).expect("a block is waiting");
        let mut block = self.fft.process(&input, None).expect("the block is whole").take_data();
        self.waiting.drain(..length);
        self.low_pass.apply(&mut block);

        let early = self.delay.min(block.len());
        let count = (block.len() - early).min((self.due() - self.given) as usize);
        out.extend_from_slice(&block[early..][..count]);
        self.delay -= early;
        self.given += count as u64;
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
