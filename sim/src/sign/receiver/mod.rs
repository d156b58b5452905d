//! The optical receiver: turns the sign's light back into sound.
//!
//! ```text
//! lit LEDs -> photodiode -> detector -> bridge -> demodulator -> audio filter -> 48 kHz samples
//!                      amps       flashes     beats         deviation
//! ```
//!
//! `docs/optics.md` explains the choices and lists the assumed figures.

mod baseline;
mod bridge;
mod comparator;
mod demodulator;
mod detector;
mod front_end;
mod gate;
#[cfg(test)]
pub(crate) mod lights;
mod optics;
mod photodiode;
#[cfg(test)]
mod tests;
mod timing;

use glowcast_spec::sign::SAMPLE_HZ;
use glowcast_spec::time::Picos;

pub(crate) use self::comparator::Comparator;
use self::demodulator::Demodulator;
use self::front_end::FrontEnd;
pub(crate) use self::optics::Short;
pub use self::optics::{Optics, OpticsError};

/// The current is sampled at 12.288 MHz, so that a flash of 200 ns fills at least one whole tick.
const TICK_HZ: f64 = 256.0 * SAMPLE_HZ as f64;
/// Flashes are looked for in steps of this many ticks, and only then timed by the tick.
const STEP_TICKS: usize = 4;

/// A value for each tick of a step. In single precision, they fit one vector register.
type Step = [f32; STEP_TICKS];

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
        self.front_end.light(at, leds, |now, flash| self.demodulator.flash(now, flash));
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.front_end.advance(until, |now, flash| self.demodulator.flash(now, flash));
    }

    /// Appends to `out` the 48 kHz samples made since the last call. A carrier 44.1 kHz above
    /// its center gives 1.0.
    pub fn take_audio(&mut self, out: &mut Vec<f32>) {
        self.front_end.flush(|now, flash| self.demodulator.flash(now, flash));
        self.demodulator.advance(self.front_end.now());
        self.demodulator.take_audio(out);
    }
}
