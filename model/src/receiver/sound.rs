//! The low-pass filter, the DC block and the sigma-delta modulator. Their sums are signed and never
//! wrap, so an overflow in the gateware would show as a difference.

use glowcast_spec::receiver::tuning::{DC_SHIFT, DC_STEP, QUIET_DC_STEP};

#[derive(Clone, Copy, Default)]
pub(super) struct Ladder {
    source: i32,
    /// In 512ths of a step of the sample.
    sums: [i32; 5],
}

impl Ladder {
    /// Gives its output before the step. In the end, that is 256 times `input`.
    #[inline]
    pub fn tick(&mut self, input: i32) -> i32 {
        let [a, b, c, d, e] = self.sums.map(|sum| sum >> 9);
        let changes = [2 * (self.source - a - b), a - c, b - d, c - e, 2 * (d - e)];
        self.sums = std::array::from_fn(|n| self.sums[n] + changes[n]);
        self.source = 512 * input;
        e
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct DcBlock {
    step: bool,
    mean: i32,
    rest: i32,
    pub sample: i16,
}

impl DcBlock {
    #[inline]
    pub fn tick(&mut self, now: u64, level: i32, gain: u32) {
        let rest = self.pass(level);
        if self.step {
            self.mean += rest;
        }
        self.step = now.is_multiple_of(DC_STEP.into())
            || gain == 0 && now.is_multiple_of(QUIET_DC_STEP.into());
    }

    /// The edges after `now` in which its mean stays as it is.
    #[inline]
    pub fn rests_for(&self, now: u64, gain: u32) -> u64 {
        let step = u64::from(DC_STEP);
        if self.step || gain == 0 { 0 } else { step - 1 - now % step }
    }

    /// One of those. Returns the sample before it is clipped.
    #[inline]
    pub fn pass(&mut self, level: i32) -> i32 {
        let rest = std::mem::replace(&mut self.rest, level - (self.mean >> DC_SHIFT));
        self.sample = rest.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        rest
    }
}

#[derive(Default)]
pub(super) struct SigmaDelta {
    first: i32,
    second: i32,
}

impl SigmaDelta {
    pub fn is_high(&self) -> bool {
        self.second >= 0
    }

    pub fn step(&mut self, sample: i16) {
        let played = if self.is_high() { 65_536 } else { -65_536 };
        self.second += self.first - 2 * played;
        self.first += i32::from(sample) - played;
    }
}
