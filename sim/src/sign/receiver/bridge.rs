//! Gives one beat for each period of the carrier, from flashes that may be missing or weak.

use std::collections::VecDeque;

use super::detector::Flash;

/// Real periods last 6.94 to 17.9 us.
const SHORTEST_PERIOD_S: f64 = 6.4e-6;
pub(super) const LONGEST_PERIOD_S: f64 = 19.2e-6;
/// No longer darkness is bridged, since there is no telling how many periods it held.
pub(super) const LONGEST_GAP_S: f64 = 200e-6;
/// An interval of this many times its neighbors' mean is two periods. A loud tone of 15 kHz brings
/// one period close to it, and two as well.
const TWO_PERIODS: f64 = 1.6;
/// The variance of a beat that had no flash: (1 us)^2.
const UNSEEN: f64 = 1e-12;
/// No sound is taken to be smoother than (3 ns)^2.
const SMOOTHEST: f64 = 9e-18;

/// A time in seconds, and its variance.
#[derive(Clone, Copy, Debug)]
struct Beat {
    at: f64,
    variance: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bridge {
    /// The last two flashes, the latest last. The gap between them is yet to be counted.
    flashes: [Option<Beat>; 2],
    /// The period before them, if there was a carrier.
    period: Option<f64>,
    /// The next beat to go out is the third.
    beats: VecDeque<Beat>,
    /// The variance that the sound itself gives a beat, about the curve through its neighbors.
    roughness: f64,
}

impl Bridge {
    /// Takes a flash, and emits the times of the beats that are now settled.
    pub fn push(&mut self, flash: Flash, mut emit: impl FnMut(f64)) {
        let new = Beat { at: flash.start, variance: flash.variance };
        match self.flashes {
            // One of the two is noise, and most likely the weaker.
            [_, Some(last)] if new.at - last.at < SHORTEST_PERIOD_S => {
                self.flashes[1] = Some(if new.variance < last.variance { new } else { last });
            }
            [from, to] => {
                if let Some((from, to)) = from.zip(to) {
                    self.fill(from.at, to.at, new.at - to.at);
                    self.beats.push_back(to);
                }
                self.flashes = [to, Some(new)];
            }
        }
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
            self.beats.push_back(Beat { at, variance: UNSEEN });
        }
        self.period = Some(to - at);
    }

    /// Moves the third beat toward the cubic through its neighbors, by as much as that is the more
    /// certain of the two. So a row with one lit LED leans on the brighter rows around it.
    fn steady(&mut self) {
        let [a, b, beat, c, d] = [0, 1, 2, 3, 4].map(|nth| self.beats[nth]);
        if [[a, b], [b, beat], [beat, c], [c, d]]
            .iter()
            .any(|[x, y]| y.at - x.at > LONGEST_PERIOD_S)
        {
            return;
        }
        let from_beat = |x: Beat, y: Beat| (x.at - beat.at) + (y.at - beat.at);
        let miss = (4.0 * from_beat(b, c) - from_beat(a, d)) / 6.0;
        let roughness = self.roughness.max(SMOOTHEST);
        let theirs =
            (16.0 * (b.variance + c.variance) + a.variance + d.variance) / 36.0 + roughness;
        let both = beat.variance + theirs;
        let share = beat.variance / both;
        self.beats[2] = Beat { at: beat.at + share * miss, variance: share * theirs };
        // Misses that the noise does not explain are the sound's, and must be left in it.
        let surprise = (miss * miss / both).min(100.0) - 1.0;
        self.roughness = roughness * (1.0 + surprise * roughness / both / 16.0);
    }
}
