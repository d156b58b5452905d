//! The modulators. A sample settles the carrier for a whole sample period, so they work out its
//! edges at once, and then only count down to them.

mod fine;
mod nco;

use std::collections::VecDeque;

use glowcast_spec::sign::exposure::high_share;
use glowcast_spec::sign::tuning::{CENTER_STEP, CLOCKS_PER_SAMPLE, PHASE_BITS, RAMP_CLOCKS};
use glowcast_spec::sign::{self, AudioIn, SignParams};

use fine::Fine;
use nco::{Crossing, Nco};

/// What a modulator tells the display.
#[derive(Clone, Copy, Default)]
pub(crate) struct Carrier {
    pub is_high: bool,
    /// As it rises: the slots by which the flash is to start late.
    pub lead: u8,
}

/// The edges at which the carrier will flip, each with its lead.
type Flips = VecDeque<(u64, u8)>;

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
        self.nco.leap(clocks, |Crossing { at, .. }| carrier.push_back((at + 1, 0)));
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
    carrier: Carrier,
    flips: Flips,
}

impl Modulator {
    /// The sign's modulator, unless that is external.
    pub fn new(params: &SignParams) -> Option<Self> {
        let (share, mut flips) = (high_share(params), Flips::new());
        let kind = match params.modulator() {
            sign::Modulator::Basic => Kind::Basic(Basic::new(share, &mut flips)),
            sign::Modulator::Fine => {
                let period =
                    if params.has_adc() { AudioIn::FRAME_CLOCKS } else { CLOCKS_PER_SAMPLE };
                Kind::Fine(Fine::new(share, period, &mut flips))
            }
            _ => return None,
        };
        Some(Self { kind, now: 0, carrier: Carrier::default(), flips })
    }

    /// Takes the next sample, no later than the clock after the player has it.
    pub fn take(&mut self, sample: i16) {
        match &mut self.kind {
            Kind::Basic(basic) => basic.take(sample, &mut self.flips),
            Kind::Fine(fine) => fine.take(sample, &mut self.flips),
        }
    }

    /// Returns the carrier after this edge.
    #[inline]
    pub fn tick(&mut self, sample: Option<i16>) -> Carrier {
        if let Some(sample) = sample {
            self.take(sample);
        }
        self.pass(1)
    }

    /// The edges up to and including the one that next flips the carrier.
    #[inline]
    pub(super) fn until_flip(&self) -> u64 {
        self.flips.front().map_or(u64::MAX, |(at, _)| at - self.now)
    }

    /// Passes no more edges than [`until_flip`](Self::until_flip), and returns the carrier.
    #[inline]
    pub(super) fn pass(&mut self, edges: u64) -> Carrier {
        self.now += edges;
        if let Some((_, lead)) = self.flips.pop_front_if(|(at, _)| *at == self.now) {
            self.carrier = Carrier { is_high: !self.carrier.is_high, lead };
        }
        self.carrier
    }
}
