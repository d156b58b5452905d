//! The sign that shifts a column in every slow cycle: its shift clock is high for half of each.

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::pins::SHIFT_CLOCK;

use super::serializer::{FineSign, PERIOD};
use crate::{Model, step_through};

const HALF: u64 = PERIOD / 2;

pub(super) struct FastShift<M> {
    /// Its shift clock is high for the whole of each such cycle.
    sign: FineSign<M>,
    pulse: bool,
    whole_cycles: Vec<Change>,
}

impl<M: Model> FastShift<M> {
    pub fn new(sign: FineSign<M>) -> Self {
        Self { sign, pulse: false, whole_cycles: Vec::new() }
    }

    fn shifts(&self) -> bool {
        SHIFT_CLOCK.is_high(self.sign.outputs())
    }
}

impl<M: Model> Model for FastShift<M> {
    fn drive(&mut self, inputs: Levels) {
        self.sign.drive(inputs);
    }

    fn tick(&mut self) {
        self.pulse = (2..=HALF + 1).contains(&self.sign.wait) && self.shifts();
        self.sign.tick();
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.sign.outputs() & !SHIFT_CLOCK.put(!self.pulse)
    }

    fn skip(&mut self, limit: u64) -> u64 {
        self.sign.skip(if self.shifts() { limit.min((self.sign.wait - 1) % HALF) } else { limit })
    }

    fn can_play(&self) -> bool {
        self.sign.can_play()
    }

    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        if !self.sign.stays_locked(inputs) {
            return step_through(self, inputs, edges, log);
        }
        let (ahead, mut shown) = (PERIOD - self.sign.wait, self.outputs());
        let mut last = Change { at: 0, levels: self.sign.outputs() };
        self.whole_cycles.clear();
        self.sign.play(inputs, edges, &mut self.whole_cycles);

        let mut show = |at: u64, levels: Levels| {
            let levels = levels & !SHIFT_CLOCK.put((ahead + at) % PERIOD < HALF);
            if std::mem::replace(&mut shown, levels) != levels {
                log.push(Change { at, levels });
            }
        };
        for &change in self.whole_cycles.iter().chain(&[Change { at: edges + 1, levels: 0 }]) {
            let mut half = last.at + HALF - (ahead + last.at) % HALF;
            while half < change.at && SHIFT_CLOCK.is_high(last.levels) {
                show(half, last.levels);
                half += HALF;
            }
            if change.at <= edges {
                show(change.at, change.levels);
            }
            last = change;
        }
        self.pulse = SHIFT_CLOCK.is_high(shown);
    }
}
