//! Knows when a flash is due, so that the detector can accept a weaker one then.

/// How far from its due time a flash may start: 1 us. These are all in steps.
const SLACK: u64 = 3;
/// The periods of the carrier, with a step to spare at each end.
const PERIODS: std::ops::RangeInclusive<u64> = 20..=56;
/// It stops expecting flashes after this many periods without one.
const PATIENCE: u64 = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gate {
    last: u64,
    period: u64,
}

impl Gate {
    pub fn is_due(&self, step: u64) -> bool {
        (1..=PATIENCE).any(|nth| step.abs_diff(self.last + nth * self.period) <= SLACK)
    }

    /// A flash started in this `step`.
    pub fn note(&mut self, step: u64) {
        let interval = step.saturating_sub(std::mem::replace(&mut self.last, step));
        let skips_one = interval.abs_diff(2 * self.period) <= SLACK;
        if PERIODS.contains(&interval) && !skips_one {
            self.period = interval;
        }
    }
}
