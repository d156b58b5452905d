//! Knows when a flash is due, so that the detector can accept a weaker one then.

// These are all in steps.

/// How late a flash may start: 3.3 us. Noise in a weak one throws out the time of the next twice over.
const LATEST: u64 = 10;
/// An interval within this of two periods has lost a flash.
const SLACK: u64 = 4;
/// The periods of the carrier, with a step to spare at each end.
const PERIODS: std::ops::RangeInclusive<u64> = 20..=56;
/// It stops expecting flashes after this many periods without one.
const PATIENCE: u64 = 4;
/// It expects none while it is wrong by this much, RMS, as under a loud, high tone. It would
/// then let in noise while the flash was yet to come.
const MOST_ERROR: f64 = 2.5;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gate {
    last: u64,
    period: u64,
    /// The mean square of how far the last 32 flashes or so were from their due times.
    square_error: f64,
}

impl Gate {
    /// Whether light from one step until another could be a flash that is due.
    pub fn is_due(&self, from: u64, to: u64) -> bool {
        self.square_error < MOST_ERROR.powi(2)
            && self.due().any(|due| from <= due + LATEST && to > due)
    }

    fn due(&self) -> impl Iterator<Item = u64> {
        (1..=PATIENCE).map(|nth| self.last + nth * self.period)
    }

    /// A flash started in this `step`.
    pub fn note(&mut self, step: u64) {
        let error = self.due().map(|due| due.abs_diff(step)).fold(LATEST, u64::min);
        self.square_error += (error.pow(2) as f64 - self.square_error) / 32.0;
        let interval = step.saturating_sub(std::mem::replace(&mut self.last, step));
        let skips_one = interval.abs_diff(2 * self.period) <= SLACK;
        if PERIODS.contains(&interval) && !skips_one {
            self.period = interval;
        }
    }
}
