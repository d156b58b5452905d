//! The analog stages alone, as the front end of the `receiver` design.

use glowcast_spec::time::{Picos, from_seconds};

use super::{FrontEnd, Optics, OpticsError, TICK_HZ};

/// A lens, a photodiode and a limiter: light in, and a logic level out that starts low.
#[derive(Clone, Debug)]
pub(crate) struct Comparator {
    front_end: FrontEnd,
    ticks: f64,
    /// When the output has flipped, to within a microsecond of the last [`advance`](Self::advance).
    pub flips: Vec<Picos>,
}

impl Comparator {
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        Ok(Self { front_end: FrontEnd::new(optics)?, ticks: 0.0, flips: Vec::new() })
    }

    /// From time `at` on, `leds` LEDs are lit. Times must not decrease.
    pub fn light(&mut self, at: Picos, leds: u32) {
        self.front_end.light(at, leds, note(&mut self.ticks, &mut self.flips));
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.front_end.advance(until, note(&mut self.ticks, &mut self.flips));
    }
}

fn note(ticks: &mut f64, flips: &mut Vec<Picos>) -> impl FnMut(Option<f64>) {
    |edge| {
        *ticks += 1.0;
        flips.extend(edge.map(|ticks_ago| from_seconds((*ticks - ticks_ago) / TICK_HZ)));
    }
}
