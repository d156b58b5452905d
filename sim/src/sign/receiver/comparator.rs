//! The front end alone, as it feeds the `receiver` design.

use glowcast_spec::time::{Picos, from_seconds};

use super::detector::{Flash, LATENCY_S};
use super::{FrontEnd, Optics, OpticsError};

/// A shorter flash is stretched to this, so that no setting of the glitch filter drops it.
const SHORTEST_PULSE_S: f64 = 350e-9;

/// A lens, a photodiode and a detector: light in, and a logic level out that starts low. It repeats
/// each flash a fixed time later, by when it has seen the whole of it.
#[derive(Clone, Debug)]
pub(crate) struct Comparator {
    front_end: FrontEnd,
    /// When the output flips, in order. It has all of those up to the last [`advance`](Self::advance).
    pub flips: Vec<Picos>,
}

impl Comparator {
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        Ok(Self { front_end: FrontEnd::new(optics)?, flips: Vec::new() })
    }

    /// From time `at` on, `leds` LEDs are lit. Times must not decrease.
    pub fn light(&mut self, at: Picos, leds: u32) {
        self.front_end.light(at, leds, |_, flash| self.flips.extend(pulse(flash)));
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.front_end.advance(until, |_, flash| self.flips.extend(pulse(flash)));
    }
}

fn pulse(Flash { start, end, .. }: Flash) -> [Picos; 2] {
    [start, end.max(start + SHORTEST_PULSE_S)].map(|at| from_seconds(at + LATENCY_S))
}
