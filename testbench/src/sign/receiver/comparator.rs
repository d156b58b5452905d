//! The analog stages alone, as the front end of the `receiver` design.

use glowcast_spec::time::{Picos, from_seconds, to_seconds};

use super::{Limiter, Optics, OpticsError, Photodiode, TICK_HZ};
use crate::dsp::StepSampler;

/// A lens, a photodiode and a limiter: light in, and a logic level out that starts low.
#[derive(Clone, Debug)]
pub(crate) struct Comparator {
    leds: u32,
    light: StepSampler,
    photodiode: Photodiode,
    limiter: Limiter,
    ticks: f64,
    /// When the output has flipped. Each flip is known less than a microsecond after its time.
    pub flips: Vec<Picos>,
}

impl Comparator {
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        optics.check()?;
        let photodiode = Photodiode::new(optics);
        let limiter = Limiter::new(photodiode.idle_noise_amps());
        let light = StepSampler::default();
        Ok(Self { leds: 0, light, photodiode, limiter, ticks: 0.0, flips: Vec::new() })
    }

    /// From time `at` on, `leds` LEDs are lit. Times must not decrease.
    pub fn light(&mut self, at: Picos, leds: u32) {
        self.advance(at);
        self.leds = leds;
    }

    /// Runs up to time `until` with the light as it is.
    pub fn advance(&mut self, until: Picos) {
        self.light.extend(f64::from(self.leds), to_seconds(until) * TICK_HZ, |leds| {
            self.ticks += 1.0;
            if let Some(ticks_ago) = self.limiter.tick(self.photodiode.tick(leds)) {
                self.flips.push(from_seconds((self.ticks - ticks_ago) / TICK_HZ));
            }
        });
    }
}
