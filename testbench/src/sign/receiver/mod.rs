//! The optical receiver: turns the sign's light back into sound.
//!
//! ```text
//! lit LEDs -> photodiode -> limiter -> demodulator -> audio filter -> 48 kHz samples
//!                      amps        edges         deviation
//! ```
//!
//! `docs/optics.md` explains the choices and lists the assumed figures.

mod comparator;
mod demodulator;
mod front_end;
mod limiter;
mod optics;
mod photodiode;
#[cfg(test)]
mod tests;

use glowcast_spec::sign::SAMPLE_HZ;
use glowcast_spec::time::Picos;

pub(crate) use self::comparator::Comparator;
use self::demodulator::Demodulator;
use self::front_end::FrontEnd;
use self::limiter::Limiter;
pub use self::optics::{Optics, OpticsError};
use self::photodiode::Photodiode;

/// The analog stages are stepped at 3.072 MHz: ten ticks to the carrier's shortest half period.
const TICK_HZ: f64 = 64.0 * SAMPLE_HZ as f64;

/// A lens, a photodiode and an FM demodulator, pointed at the sign.
///
/// The sound depends only on the light and the [`Optics`], not on how the calls divide time.
#[derive(Clone, Debug)]
pub struct Receiver {
    front_end: FrontEnd,
    demodulator: Demodulator,
}

impl Receiver {
    /// A receiver at time 0, settled in the room's light, facing a dark sign.
    ///
    /// # Errors
    /// If a value in `optics` is out of range.
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        Ok(Self { front_end: FrontEnd::new(optics)?, demodulator: Demodulator::default() })
    }

    /// From time `at` on, `leds` LEDs are lit. Times must not decrease.
    pub fn light(&mut self, at: Picos, leds: u32) {
        self.front_end.light(at, leds, |edge| self.demodulator.tick(edge));
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.front_end.advance(until, |edge| self.demodulator.tick(edge));
    }

    /// Appends to `out` the 48 kHz samples made since the last call. A carrier 44.1 kHz above
    /// its center gives 1.0.
    pub fn take_audio(&mut self, out: &mut Vec<f32>) {
        self.front_end.flush(|edge| self.demodulator.tick(edge));
        self.demodulator.take_audio(out);
    }
}
