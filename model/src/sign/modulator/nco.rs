//! An oscillator whose phase is a polynomial in time, so that it can leap from edge to edge.

use std::ops::RangeInclusive;

/// Each field is added to the one before it on every clock.
#[derive(Clone, Copy, Default)]
pub(super) struct Curve {
    pub phase: i64,
    pub step: i64,
    pub slope: i64,
    pub bend: i64,
}

impl Curve {
    #[inline]
    fn after(self, clocks: i64) -> Self {
        let pairs = clocks * (clocks - 1) / 2;
        let triples = pairs * (clocks - 2) / 3;
        Self {
            phase: self.phase + clocks * self.step + pairs * self.slope + triples * self.bend,
            step: self.step + clocks * self.slope + pairs * self.bend,
            slope: self.slope + clocks * self.bend,
            bend: self.bend,
        }
    }
}

/// The phase has passed the threshold of an edge.
pub(super) struct Crossing {
    /// The clock edge that took it there.
    pub at: u64,
    pub rises: bool,
    pub overshoot: i64,
    pub step: i64,
}

pub(super) struct Nco {
    pub curve: Curve,
    /// The clock edges that `curve` has had.
    at: u64,
    /// The phases of the rise and of the fall, which is also where the phase wraps.
    thresholds: [i64; 2],
    is_high: bool,
}

impl Nco {
    /// The carrier is high for the last `duty` 256ths of a period.
    pub fn new(phase_bits: u32, step: i64, duty: u8) -> Self {
        let thresholds = [256 - i64::from(duty), 256].map(|it| it << (phase_bits - 8));
        Self { curve: Curve { step, ..Curve::default() }, at: 0, thresholds, is_high: false }
    }

    /// Runs for `clocks`, over which the step stays positive.
    #[inline]
    pub fn leap(&mut self, clocks: u32, mut cross: impl FnMut(Crossing)) {
        let (start, clocks) = (self.curve, i64::from(clocks));
        let (end, mut wrapped) = (start.after(clocks), 0);
        // Where the mean step would put an edge is seldom a clock out.
        let clocks_per_phase = clocks as f32 / (end.phase - start.phase) as f32;
        while let threshold = self.threshold() + wrapped
            && end.phase >= threshold
        {
            let mut before = ((threshold - start.phase) as f32 * clocks_per_phase) as i64;
            let mut curve = start.after(before);
            while curve.phase >= threshold || curve.phase + curve.step < threshold {
                before += if curve.phase >= threshold { -1 } else { 1 };
                curve = start.after(before);
            }
            let overshoot = curve.phase + curve.step - threshold;
            wrapped += self.cross(self.at + before as u64 + 1, overshoot, curve.step, &mut cross);
        }
        self.curve = Curve { phase: end.phase - wrapped, ..end };
        self.at += clocks as u64;
    }

    /// Runs for `clocks`, with the step held to `limits` on its way to the phase.
    pub fn walk(
        &mut self,
        clocks: u32,
        limits: &RangeInclusive<i64>,
        mut cross: impl FnMut(Crossing),
    ) {
        for _ in 0..clocks {
            let step = self.curve.step.clamp(*limits.start(), *limits.end());
            self.curve = Curve { phase: self.curve.phase + step, ..self.curve.after(1) };
            self.at += 1;
            if let overshoot @ 0.. = self.curve.phase - self.threshold() {
                self.curve.phase -= self.cross(self.at, overshoot, step, &mut cross);
            }
        }
    }

    fn threshold(&self) -> i64 {
        self.thresholds[usize::from(self.is_high)]
    }

    /// Returns what to take off the phase.
    #[inline]
    fn cross(&mut self, at: u64, overshoot: i64, step: i64, to: impl FnOnce(Crossing)) -> i64 {
        self.is_high = !self.is_high;
        to(Crossing { at, rises: self.is_high, overshoot, step });
        if self.is_high { 0 } else { self.thresholds[1] }
    }
}
