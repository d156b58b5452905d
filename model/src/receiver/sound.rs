//! The low-pass filter and the sigma-delta modulator. Their sums are signed and never wrap, so
//! an overflow in the gateware would show as a difference.

#[derive(Default)]
pub(super) struct Ladder {
    source: i32,
    /// In 512ths of a step of the sample.
    sums: [i32; 5],
    pub sample: i16,
}

impl Ladder {
    /// In the end, the sample is 256 times `input`.
    #[inline]
    pub fn tick(&mut self, input: i32) {
        let [a, b, c, d, e] = self.sums.map(|sum| sum >> 9);
        let changes = [2 * (self.source - a - b), a - c, b - d, c - e, 2 * (d - e)];
        self.sums = std::array::from_fn(|n| self.sums[n] + changes[n]);
        self.sample = e.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        self.source = 512 * input;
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
