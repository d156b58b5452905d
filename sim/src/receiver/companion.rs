//! A receiver in the sign's own FPGA.

use glowcast_spec::time::Picos;

use super::beam::Pin;
use super::{Beam, Rig};
use crate::Violation;
use crate::engine::Engine;
use crate::sign::Retina;
use crate::sign::receiver::{Optics, OpticsError, Sight};

/// The `receiver` design behind its lens and front end, on the same oscillator as the sign. It
/// follows a panel that something else runs.
pub struct Companion {
    engine: Engine,
    sight: Sight,
    pin: Pin,
    rig: Rig,
}

impl Companion {
    /// Aims the receiver in `engine` at a panel. Neither may have been run.
    ///
    /// # Errors
    /// If a value in `optics` is out of range.
    pub fn facing(
        engine: Engine,
        optics: &Optics,
        retina: &mut Retina,
    ) -> Result<Self, OpticsError> {
        let sight = retina.shine_at(optics)?;
        let beam = Beam { optics: optics.clone(), ppm: 0.0, ..Beam::default() };
        let pin = Pin::new(&beam, &sight).expect("only its optics could be wrong");
        Ok(Self { engine, sight, pin, rig: Rig::default() })
    }

    /// Moves it, with no break in the sound.
    ///
    /// # Errors
    /// If a value in `optics` is out of range. It then stays where it is.
    pub fn aim(&mut self, optics: &Optics, retina: &mut Retina) -> Result<(), OpticsError> {
        self.sight = retina.shine_at(optics)?;
        self.pin.aim(optics, &self.sight);
        Ok(())
    }

    /// Its lens, and what that gathers.
    pub fn sight(&self) -> &Sight {
        &self.sight
    }

    /// Runs as far as the panel's light is known.
    ///
    /// # Errors
    /// If it breaks the rules of I2S.
    pub fn listen(&mut self, retina: &mut Retina) -> Result<(), Violation> {
        let until = retina.seen_until().max(self.engine.now());
        self.pin.drive(&mut self.engine, retina.drain_glows(), until);
        self.advance(until)
    }

    /// Runs up to time `until` with no more light, for the end of a run.
    ///
    /// # Errors
    /// If it breaks the rules of I2S.
    pub fn advance(&mut self, until: Picos) -> Result<(), Violation> {
        self.rig.run(&mut self.engine, until)
    }

    /// Appends to `out` the 48 kHz samples that its DAC has played since the last call.
    pub fn take_audio(&mut self, out: &mut Vec<f32>) {
        out.extend(self.rig.take_heard().i2s);
    }
}
