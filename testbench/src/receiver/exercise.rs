//! The receiver's random stimulus.

use std::ops::Range;

use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::receiver::pins::LIGHT;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use rand::RngExt;

use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};

/// The periods of a real carrier, and some beyond each limit of the receiver's.
const LEGAL: Range<Picos> = 7 * MICROSECOND..17_800 * NANOSECOND;
const ANY: Range<Picos> = 6 * MICROSECOND..20 * MICROSECOND;

struct Lamp<'a> {
    engine: &'a mut Engine,
    random: &'a mut Random,
    /// The comparator's level in the dark.
    dark: bool,
}

impl Lamp<'_> {
    fn flash(&mut self, lit: Picos, period: Picos) {
        let now = self.engine.now();
        self.engine.schedule(now, LIGHT, !self.dark);
        self.engine.schedule(now + lit, LIGHT, self.dark);
        self.engine.run(now + period);
    }

    /// A carrier that wanders through `periods`, and loses or spoils `flaws` flashes in a hundred.
    fn carrier(&mut self, periods: Range<Picos>, flaws: u32, length: Picos) {
        let end = self.engine.now() + length;
        let mut period = self.random.random_range(periods.clone());
        let (percent, stride) = (self.random.random_range(5..=54), self.random.random_range(2..40));
        while self.engine.now() < end {
            period += self.random.random_range(0..2 * MICROSECOND * 2 / stride);
            period = (period - 2 * MICROSECOND / stride).clamp(periods.start, periods.end);
            let mut lit = period * percent / 100;
            if self.random.random_ratio(flaws, 100) {
                if self.random.random() {
                    lit = 0;
                } else {
                    let at = self.engine.now() + self.random.random_range(lit..period);
                    self.engine.schedule(at, LIGHT, !self.dark);
                    let width = self.random.random_range(0..400 * NANOSECOND);
                    self.engine.schedule(at + width, LIGHT, self.dark);
                }
            }
            self.flash(lit, period);
        }
    }

    fn chatter(&mut self, length: Picos) {
        let (end, longest) = (self.engine.now() + length, self.random.random_range(1..30));
        while self.engine.now() < end {
            let period = self.random.random_range(NANOSECOND..longest * MICROSECOND);
            let lit = self.random.random_range(0..period);
            self.flash(lit, period);
        }
    }

    /// Leaps from a fast carrier to a slow one with dark rows. Only a beat that is made up just
    /// after the leap shows what the flywheel took the new period to be.
    fn leap(&mut self) {
        self.carrier(ANY.start + MICROSECOND / 2..9 * MICROSECOND, 0, MILLISECOND / 8);
        self.carrier(13 * MICROSECOND..ANY.end, 50, MILLISECOND / 10);
    }

    /// Turns the comparator over, under flashes that are lit for `percent` of the time.
    fn turn_over(&mut self, percent: u64, length: Picos) {
        self.dark = !self.dark;
        for _ in 0..length / (10 * MICROSECOND) {
            let period = self.random.random_range(9 * MICROSECOND..11 * MICROSECOND);
            self.flash(period * percent / 100, period);
        }
    }

    /// A fast carrier, which opens the squelch soonest; a leap to a slow one; then anything.
    ///
    /// The flaws and the turn come early, to be out of the delay while there is sound to show them.
    fn heckle(&mut self, opening: Picos, cycles: u64) {
        let fast = ANY.start + MICROSECOND / 2..LEGAL.start;
        self.turn_over(5, MILLISECOND / 4);
        self.carrier(fast.clone(), 0, MILLISECOND / 4);
        self.carrier(LEGAL, 15, MILLISECOND / 2);
        self.carrier(fast, 0, opening - MILLISECOND);
        self.carrier(15 * MICROSECOND..LEGAL.end, 0, MILLISECOND / 4);
        while self.engine.cycles() < cycles {
            let length = self.random.random_range(MILLISECOND / 10..MILLISECOND);
            match self.random.random_range(0..8) {
                0 => self.chatter(length),
                1 => self.flash(length, 3 * length),
                2 => self.carrier(ANY, 50, length),
                3 => self.carrier(ANY, 0, length),
                4 => self.turn_over(20, length),
                _ => self.carrier(LEGAL, 5, length),
            }
        }
        self.chatter(MILLISECOND / 2);
    }
}

impl Exercised for ReceiverParams {
    /// `sdata` is still until the sound has come through the delay, and `bclk` is busy meanwhile.
    const TESTBENCH_BYTES: usize = 900_000;

    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        Lamp { engine, random, dark: false }.heckle(3 * MILLISECOND, 170_000);
    }

    /// It opens for long enough to reach full gain, where the sound clips both ways.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let mut lamp = Lamp { engine, random, dark: false };
        lamp.carrier(LEGAL, 0, 13 * MILLISECOND);
        lamp.carrier(18_500 * NANOSECOND..19 * MICROSECOND, 0, MILLISECOND);
        (0..200).for_each(|_| lamp.leap());
        // From a share of light that soon turns the receiver over, to one that never does.
        for percent in [10, 35, 42, 46] {
            lamp.turn_over(percent, 4 * MILLISECOND);
            lamp.carrier(LEGAL, 10, 3 * MILLISECOND);
        }
        lamp.heckle(3 * MILLISECOND, 4_000_000);
    }
}
