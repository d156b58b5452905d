//! The modulators. A sample settles the carrier for a whole sample period, so they work out its
//! edges at once, and then only count down to them.

mod fine;
mod nco;

use std::collections::VecDeque;

use glowcast_spec::sign::tuning::{CENTER_STEP, CLOCKS_PER_SAMPLE, PHASE_BITS, RAMP_CLOCKS};
use glowcast_spec::sign::{self, SignParams};

pub(super) use fine::Fine;
use nco::{Crossing, Nco};

/// A level, and the times at which it will flip.
#[derive(Default)]
pub(super) struct Flips {
    pub level: bool,
    times: VecDeque<u64>,
}

impl Flips {
    #[inline]
    pub fn next(&self) -> u64 {
        self.times.front().copied().unwrap_or(u64::MAX)
    }

    #[inline]
    pub fn flip(&mut self) {
        self.times.pop_front();
        self.level = !self.level;
    }
}

struct Basic {
    nco: Nco,
    previous: i16,
}

impl Basic {
    fn new(duty: u8, carrier: &mut Flips) -> Self {
        let mut basic = Self { nco: Nco::new(PHASE_BITS, CENTER_STEP.into(), duty), previous: 0 };
        // Until the first sample, and the clock that takes it.
        basic.ramp(0, CLOCKS_PER_SAMPLE + 1, carrier);
        basic
    }

    fn take(&mut self, sample: i16, carrier: &mut Flips) {
        let previous = std::mem::replace(&mut self.previous, sample);
        self.ramp(i64::from(sample) - i64::from(previous), RAMP_CLOCKS, carrier);
        self.ramp(0, CLOCKS_PER_SAMPLE - RAMP_CLOCKS, carrier);
    }

    #[inline]
    fn ramp(&mut self, slope: i64, clocks: u32, carrier: &mut Flips) {
        self.nco.curve.slope = slope;
        self.nco.leap(clocks, |Crossing { at, .. }| carrier.times.push_back(at + 1));
    }
}

enum Kind {
    Basic(Basic),
    Fine(Fine),
}

pub(crate) struct Modulator {
    kind: Kind,
    /// The clock edges so far.
    now: u64,
    carrier: Flips,
}

impl Modulator {
    /// The sign's modulator, unless that is external.
    pub fn new(params: &SignParams) -> Option<Self> {
        let mut carrier = Flips::default();
        let kind = match params.modulator() {
            sign::Modulator::Basic => Kind::Basic(Basic::new(params.duty(), &mut carrier)),
            sign::Modulator::Fine => Kind::Fine(Fine::new(params.duty(), &mut carrier)),
            _ => return None,
        };
        Some(Self { kind, now: 0, carrier })
    }

    /// Takes the next sample, no later than the clock after the player has it.
    pub fn take(&mut self, sample: i16) {
        match &mut self.kind {
            Kind::Basic(basic) => basic.take(sample, &mut self.carrier),
            Kind::Fine(fine) => fine.take(sample, &mut self.carrier),
        }
    }

    /// Returns the carrier after this edge.
    #[inline]
    pub fn tick(&mut self, sample: Option<i16>) -> bool {
        if let Some(sample) = sample {
            self.take(sample);
        }
        self.pass(1)
    }

    /// The edges up to and including the one that next flips the carrier.
    #[inline]
    pub(super) fn until_flip(&self) -> u64 {
        self.carrier.next() - self.now
    }

    /// Passes no more edges than [`until_flip`](Self::until_flip), and returns the carrier.
    #[inline]
    pub(super) fn pass(&mut self, edges: u64) -> bool {
        self.now += edges;
        if self.now == self.carrier.next() {
            self.carrier.flip();
        }
        self.carrier.level
    }

    pub(super) fn now(&self) -> u64 {
        self.now
    }

    pub(super) fn fine(&mut self) -> Option<&mut Fine> {
        match &mut self.kind {
            Kind::Basic(_) => None,
            Kind::Fine(fine) => Some(fine),
        }
    }
}
