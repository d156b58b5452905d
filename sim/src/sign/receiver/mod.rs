//! The optical receiver: turns the sign's light back into sound.
//!
//! ```text
//! lit LEDs -> lens -> front end -> bridge -> demodulator -> audio filter -> 48 kHz samples
//!                amps        pulses     beats         deviation
//! ```
//!
//! `docs/reference/optics.md` explains the choices and lists the assumed figures.

mod bridge;
mod demodulator;
mod front_end;
mod lens;
#[cfg(test)]
pub(crate) mod lights;
mod optics;
#[cfg(test)]
mod tests;

use glowcast_spec::time::{Picos, to_seconds};

use self::demodulator::Demodulator;
use self::front_end::LONG_FLASH;
#[doc(hidden)]
pub use self::front_end::{FrontEnd, PULSE};
pub use self::lens::{Lens, Sight};
pub(crate) use self::optics::Short;
pub use self::optics::{Optics, OpticsError};
use super::{Glow, Retina};

/// The panel that a receiver expects if it is shown none.
const USUAL_PANEL: (usize, usize) = (64, 32);

/// A lens, a photodiode and an FM demodulator, pointed at the sign.
///
/// The sound depends only on the light and the [`Optics`], not on how the calls divide time.
#[derive(Clone, Debug)]
pub struct Receiver {
    sight: Sight,
    front_end: FrontEnd,
    demodulator: Demodulator,
    /// How far the light is known.
    now: Picos,
    /// For [`light`](Self::light): what an LED gives, how many are lit, and a rise that is too new
    /// to have made its pulse.
    led_amps: f64,
    leds: u32,
    rise: Option<Glow>,
}

impl Receiver {
    /// A receiver at time 0, settled in the room's light, facing a dark sign. It is to be told of
    /// the [`light`](Self::light), and takes each LED for an average one of a 64 x 32 panel.
    ///
    /// # Errors
    /// If a value in `optics` is out of range.
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        Ok(Self::with(optics, Sight::of(optics, USUAL_PANEL)?))
    }

    /// A receiver that is aimed at a panel, to [`listen`](Self::listen) to it. It gets from each LED
    /// what its lens gathers from that place.
    ///
    /// # Errors
    /// If a value in `optics` is out of range.
    pub fn facing(optics: &Optics, retina: &mut Retina) -> Result<Self, OpticsError> {
        Ok(Self::with(optics, retina.shine_at(optics)?))
    }

    fn with(optics: &Optics, sight: Sight) -> Self {
        let (sum, leds) = sight.amps().fold((0.0, 0.0), |(sum, n), amps| (sum + amps, n + 1.0));
        Self {
            front_end: FrontEnd::new(optics, &sight),
            sight,
            demodulator: Demodulator::default(),
            now: 0,
            led_amps: sum / leds,
            leds: 0,
            rise: None,
        }
    }

    /// Moves it, with no break in the sound.
    ///
    /// # Errors
    /// If a value in `optics` is out of range. It then stays where it is.
    pub fn aim(&mut self, optics: &Optics, retina: &mut Retina) -> Result<(), OpticsError> {
        self.listen(retina);
        let Self { sight, front_end, .. } = Self::facing(optics, retina)?;
        (self.sight, self.front_end) = (sight, front_end);
        Ok(())
    }

    /// Its lens, and what that gathers.
    pub fn sight(&self) -> &Sight {
        &self.sight
    }

    /// Takes the light of the panel that it is [facing](Self::facing), since the last call.
    pub fn listen(&mut self, retina: &mut Retina) {
        retina.drain_glows().for_each(|glow| self.flash(glow));
        self.now = self.now.max(retina.seen_until());
    }

    /// From time `at` on, `leds` LEDs are lit. Times must not decrease.
    pub fn light(&mut self, at: Picos, leds: u32) {
        if leds != self.leds {
            self.rise.take().into_iter().for_each(|rise| self.flash(Glow { until: at, ..rise }));
            let more = leds.checked_sub(std::mem::replace(&mut self.leds, leds));
            let amps = more.map(|more| f64::from(more) * self.led_amps);
            self.rise = amps.map(|amps| Glow { from: at, until: at + LONG_FLASH, amps });
        }
        self.advance(at);
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.rise.take_if(|rise| rise.until <= until).into_iter().for_each(|rise| self.flash(rise));
        self.now = self.now.max(until);
    }

    /// Appends to `out` the 48 kHz samples made since the last call. A carrier 44.1 kHz above
    /// its center gives 1.0.
    pub fn take_audio(&mut self, out: &mut Vec<f32>) {
        self.demodulator.advance(to_seconds(self.now));
        self.demodulator.take_audio(out);
    }

    fn flash(&mut self, glow: Glow) {
        if let Some(at) = self.front_end.trigger(glow) {
            self.demodulator.pulse(to_seconds(at));
        }
    }
}
