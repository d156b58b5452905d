//! Gives one beat for each period of the carrier, from flashes that may be missing.

use std::collections::VecDeque;

/// Real periods last 6.94 to 17.9 us.
const SHORTEST_PERIOD_S: f64 = 6.4e-6;
pub(super) const LONGEST_PERIOD_S: f64 = 19.2e-6;
/// No longer darkness is bridged, since there is no telling how many periods it held.
pub(super) const LONGEST_GAP_S: f64 = 200e-6;
/// An interval of this many times its neighbors' mean is two periods. A loud tone of 15 kHz brings
/// one period close to it, and two as well.
const TWO_PERIODS: f64 = 1.6;

#[derive(Clone, Copy, Debug)]
struct Beat {
    /// In seconds.
    at: f64,
    had_flash: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bridge {
    /// The last two flashes, the latest last. The gap between them is yet to be counted.
    flashes: [Option<f64>; 2],
    /// The period before them, if there was a carrier.
    period: Option<f64>,
    /// The next beat to go out is the third.
    beats: VecDeque<Beat>,
}

impl Bridge {
    /// Takes the time of a flash, and emits the times of the beats that are now settled.
    pub fn push(&mut self, at: f64, mut emit: impl FnMut(f64)) {
        let [from, to] = self.flashes;
        if to.is_some_and(|last| at - last < SHORTEST_PERIOD_S) {
            return;
        }
        if let Some((from, to)) = from.zip(to) {
            self.fill(from, to, at - to);
            self.beats.push_back(Beat { at: to, had_flash: true });
        }
        self.flashes = [to, Some(at)];
        while self.beats.len() >= 5 {
            self.steady();
            emit(self.beats[2].at);
            self.beats.pop_front();
        }
    }

    /// Adds the beats that are missing between two flashes. Their periods run evenly from the one
    /// before to the `next`.
    fn fill(&mut self, from: f64, to: f64, next: f64) {
        let gap = to - from;
        let Some(before) = self.period.filter(|_| gap <= LONGEST_GAP_S) else {
            self.period = Some(gap).filter(|&gap| gap <= LONGEST_PERIOD_S);
            return;
        };
        let after = if next <= LONGEST_PERIOD_S { next } else { before };
        let periods = 2.0 * gap / (before + after);
        if periods < TWO_PERIODS && gap <= LONGEST_PERIOD_S {
            self.period = Some(gap);
            return;
        }
        let count = periods.round().max(2.0).min((gap / SHORTEST_PERIOD_S).floor());
        let growth = (after - before) / (count + 1.0);
        let mut at = from;
        for nth in 1..count as u32 {
            at += gap / count + growth * (f64::from(nth) - (count + 1.0) / 2.0);
            self.beats.push_back(Beat { at, had_flash: false });
        }
        self.period = Some(to - at);
    }

    /// Moves the third beat onto the cubic through its neighbors, if it alone had no flash.
    fn steady(&mut self) {
        let [a, b, beat, c, d] = [0, 1, 2, 3, 4].map(|nth| self.beats[nth]);
        let is_alone = !beat.had_flash && [a, b, c, d].iter().all(|it| it.had_flash);
        if is_alone && (b.at - a.at).max(d.at - c.at) <= LONGEST_PERIOD_S {
            self.beats[2].at = (4.0 * (b.at + c.at) - a.at - d.at) / 6.0;
        }
    }
}
