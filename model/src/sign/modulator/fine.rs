//! The part of the `fine` modulator that runs at 12 MHz.

use glowcast_spec::sign::fine::{
    CENTER_STEP, DIVIDER_SHIFT, FASTEST, FEEDBACK, LEAD, PHASE_BITS, SLOTS, SLOWEST, TAPS,
};

use super::Flips;
use super::nco::{Crossing, Nco};

/// From the player's having a sample until the interpolator has it.
const EQUALIZER_CLOCKS: u32 = 130;
/// From a crossing to the carrier's edge.
const PLACER_CLOCKS: u64 = 10;

pub(super) struct Fine {
    /// The clocks from one sample to the next. Its square is what a count adds to the step.
    period: u32,
    /// Newest first, like the next two.
    samples: [i32; 5],
    boosted: [i64; 3],
    errors: [i32; 3],
    nco: Nco,
}

impl Fine {
    pub(super) fn new(duty: u8, period: u32, carrier: &mut Flips) -> Self {
        let mut fine = Self {
            period,
            samples: [0; 5],
            boosted: [0; 3],
            errors: [0; 3],
            nco: Nco::new(PHASE_BITS, CENTER_STEP as i64, duty),
        };
        fine.run(period + EQUALIZER_CLOCKS, carrier);
        fine
    }

    pub(super) fn take(&mut self, sample: i16, carrier: &mut Flips) {
        let boosted = i64::from(weigh(push(&mut self.samples, sample.into()), &TAPS) >> 6);
        let &[newest, middle, oldest] = push(&mut self.boosted, boosted);
        self.nco.curve.bend = newest - 2 * middle + oldest;
        self.run(self.period, carrier);
    }

    fn run(&mut self, clocks: u32, carrier: &mut Flips) {
        let place = |Crossing { at, rises, overshoot, step }| {
            let mut lead = 0;
            if rises {
                let age = (overshoot >> DIVIDER_SHIFT << 8) as u32 / (step >> DIVIDER_SHIFT) as u32;
                let place =
                    (LEAD - 2 * SLOTS * age.min(255)) as i32 + weigh(&self.errors, &FEEDBACK);
                push(&mut self.errors, place >> 2 & 127);
                lead = (place >> 9) as u8;
            }
            carrier.push_back((at + PLACER_CLOCKS, lead));
        };
        // The spline stays between the samples that shape it.
        let (limits, gain) = (SLOWEST as i64..=FASTEST as i64, i64::from(self.period).pow(2));
        if self.boosted.iter().all(|it| limits.contains(&(CENTER_STEP as i64 + it * gain))) {
            self.nco.leap(clocks, place);
        } else {
            self.nco.walk(clocks, &limits, place);
        }
    }
}

fn push<T: Copy, const N: usize>(history: &mut [T; N], newest: T) -> &[T; N] {
    *history = std::array::from_fn(|age| age.checked_sub(1).map_or(newest, |it| history[it]));
    history
}

fn weigh<const N: usize>(values: &[i32; N], weights: &[i32; N]) -> i32 {
    values.iter().zip(weights).map(|(value, weight)| value * weight).sum()
}
