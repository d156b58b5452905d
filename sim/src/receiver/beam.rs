//! The way from a sign's LEDs to the receiver's `light` pin.

use std::ops::Range;

use glowcast_spec::receiver::pins::LIGHT;
use glowcast_spec::time::{MICROSECOND, Picos, from_seconds};
use rand::{RngExt, SeedableRng};

use crate::Random;
use crate::engine::Engine;
use crate::sign::Glow;
use crate::sign::receiver::{FrontEnd, Optics, OpticsError, PULSE, Short, Sight};

/// A flash is reported when it ends, and none lasts nearly this long.
const LOOKAHEAD: Picos = 100 * MICROSECOND;
const MOST_PPM: f64 = 10_000.0;
const MOST_CHATTER_HZ: f64 = 10e6;

/// What lies between a sign and a receiver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Beam {
    /// The room, the photodiode and its comparator.
    pub optics: Optics,
    /// How much faster the sign's oscillator runs than the receiver's, in parts per million.
    pub ppm: f64,
    /// When something is in the way, by the receiver's clock.
    pub blocked: Vec<Range<Picos>>,
    /// How many random pulses a second the comparator then gives. With 0 it stays still.
    pub chatter_hz: f64,
}

impl Default for Beam {
    /// A clear view across an office, between two ordinary crystals.
    fn default() -> Self {
        Self { optics: Optics::default(), ppm: 37.0, blocked: Vec::new(), chatter_hz: 0.0 }
    }
}

/// A value in a [`Beam`] is out of range.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BeamError {
    /// One of its optics.
    #[error(transparent)]
    Optics(#[from] OpticsError),
    /// Its `ppm`.
    #[error("the oscillators must be within {MOST_PPM} ppm of each other, not {}", Short(*.0))]
    Ppm(f64),
    /// Its `chatter_hz`.
    #[error("the chatter must be from 0 to {MOST_CHATTER_HZ} Hz, not {}", Short(*.0))]
    Chatter(f64),
}

/// Drives `light` from the light of a sign.
pub(super) struct Pin {
    beam: Beam,
    front_end: FrontEnd,
    /// When the one-shot's output is yet to flip, in order.
    flips: Vec<Picos>,
    level: bool,
    random: Random,
    next_chatter: Picos,
}

impl Pin {
    pub fn new(beam: &Beam, sight: &Sight) -> Result<Self, BeamError> {
        if !(-MOST_PPM..=MOST_PPM).contains(&beam.ppm) {
            return Err(BeamError::Ppm(beam.ppm));
        }
        if !(0.0..=MOST_CHATTER_HZ).contains(&beam.chatter_hz) {
            return Err(BeamError::Chatter(beam.chatter_hz));
        }
        Ok(Self {
            beam: beam.clone(),
            front_end: FrontEnd::new(&beam.optics, sight),
            flips: Vec::new(),
            level: false,
            random: Random::seed_from_u64(!beam.optics.seed),
            next_chatter: if beam.chatter_hz > 0.0 { 0 } else { Picos::MAX },
        })
    }

    pub fn aim(&mut self, optics: &Optics, sight: &Sight) {
        self.front_end = FrontEnd::new(optics, sight);
    }

    /// How far the sign must have run, by its own clock, to [`drive`](Self::drive) up to `until`.
    pub fn needs(&self, until: Picos) -> Picos {
        (until + LOOKAHEAD).saturating_add_signed((until as f64 * self.beam.ppm / 1e6) as i64)
    }

    /// Takes the sign's light, timed by its own clock, and schedules the pin up to time `until`.
    pub fn drive(&mut self, engine: &mut Engine, light: impl Iterator<Item = Glow>, until: Picos) {
        let Beam { ppm, blocked, chatter_hz, .. } = &self.beam;
        let is_blocked = |at| blocked.iter().any(|span| span.contains(&at));
        let here = |at: Picos| at.saturating_sub_signed((at as f64 * ppm / (1e6 + ppm)) as i64);
        let light = light.map(|it| Glow { from: here(it.from), until: here(it.until), ..it });
        let light = light.filter(|glow| !is_blocked(glow.from));
        for at in light.filter_map(|glow| self.front_end.trigger(glow)) {
            match self.flips.last_mut().filter(|end| **end >= at) {
                Some(end) => *end = at + PULSE,
                None => self.flips.extend([at, at + PULSE]),
            }
        }

        let due = self.flips.partition_point(|&at| at <= until);
        let mut flips: Vec<_> = self.flips.drain(..due).collect();
        while self.next_chatter <= until {
            flips.extend(Some(self.next_chatter).filter(|&at| is_blocked(at)));
            // A Poisson process, with two flips to a pulse.
            let wait_s = -(1.0 - self.random.random::<f64>()).ln() / (2.0 * chatter_hz);
            self.next_chatter = self.next_chatter.saturating_add(from_seconds(wait_s));
        }
        flips.sort_unstable();
        for at in flips {
            self.level = !self.level;
            engine.schedule(at, LIGHT, self.level);
        }
    }
}
