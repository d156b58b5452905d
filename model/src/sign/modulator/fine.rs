//! The part of the `fine` modulator that runs at 12 MHz.

use glowcast_spec::sign::fine::{
    CENTER_STEP, DIVIDER_SHIFT, FASTEST, FEEDBACK, GAIN, LEAD, PHASE_BITS, SLOTS, SLOWEST, TAPS,
};
use glowcast_spec::sign::tuning::CLOCKS_PER_SAMPLE;

use super::Flips;
use super::nco::{Crossing, Nco};

/// From the player's having a sample until the interpolator has it.
const EQUALIZER_CLOCKS: u32 = 130;
/// From a crossing to the first cycle that its edge can be in.
const PLACER_CLOCKS: u64 = 11;

pub(in crate::sign) struct Fine {
    /// Newest first, like the next two.
    samples: [i32; 5],
    boosted: [i64; 3],
    /// For the fall, and for the rise.
    errors: [[i32; 3]; 2],
    nco: Nco,
    /// Its times are in slots.
    light: Flips,
}

impl Fine {
    pub(super) fn new(duty: u8, carrier: &mut Flips) -> Self {
        let mut fine = Self {
            samples: [0; 5],
            boosted: [0; 3],
            errors: [[0; 3]; 2],
            nco: Nco::new(PHASE_BITS, CENTER_STEP as i64, duty),
            light: Flips::default(),
        };
        fine.run(CLOCKS_PER_SAMPLE + EQUALIZER_CLOCKS, carrier);
        fine
    }

    pub(super) fn take(&mut self, sample: i16, carrier: &mut Flips) {
        let boosted = i64::from(weigh(push(&mut self.samples, sample.into()), &TAPS) >> 6);
        let &[newest, middle, oldest] = push(&mut self.boosted, boosted);
        self.nco.curve.bend = newest - 2 * middle + oldest;
        self.run(CLOCKS_PER_SAMPLE, carrier);
    }

    /// The next cycle in which the light flips.
    #[inline]
    pub fn next_flip(&self) -> u64 {
        self.light.next() / u64::from(SLOTS)
    }

    /// The slots of `cycle` that are lit, and above them the last again. Ask in order, and for
    /// every cycle in which the light flips.
    #[inline]
    pub fn slots(&mut self, cycle: u64) -> i32 {
        let mut slots = -i32::from(self.light.level);
        if self.next_flip() == cycle {
            slots ^= -1 << (self.light.next() % u64::from(SLOTS));
            self.light.flip();
        }
        slots
    }

    fn run(&mut self, clocks: u32, carrier: &mut Flips) {
        let place = |Crossing { at, rises, overshoot, step }| {
            let age = ((overshoot >> DIVIDER_SHIFT << 8) as u32 / (step >> DIVIDER_SHIFT) as u32)
                .min(255);
            let errors = &mut self.errors[usize::from(rises)];
            let place = (LEAD - 2 * SLOTS * age) as i32 + weigh(errors, &FEEDBACK);
            push(errors, place >> 2 & 127);

            let slots = u64::from(SLOTS);
            let slot = (at + PLACER_CLOCKS) * slots + (place >> 9) as u64;
            self.light.times.push_back(slot);
            carrier.times.push_back(if rises { slot / slots } else { slot.div_ceil(slots) });
        };
        // The spline stays between the samples that shape it.
        let limits = SLOWEST as i64..=FASTEST as i64;
        if self.boosted.iter().all(|it| limits.contains(&(CENTER_STEP as i64 + it * GAIN as i64))) {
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
