//! A sign that shines at a receiver. Each has an engine, and a clock, of its own.

use glowcast_spec::sign::SignParams;
use glowcast_spec::time::Picos;

use super::beam::Pin;
use super::{Beam, BeamError, Rig};
use crate::engine::{Engine, EngineKind};
use crate::sign::receiver::Sight;
use crate::sign::{self, ScenarioError};

/// Plays a sign, on its model, to a receiver. Only the light passes between them.
///
/// ```
/// use glowcast_host::audio::Audio;
/// use glowcast_spec::{receiver::ReceiverParams, sign::SignParams, time::MILLISECOND};
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::{receiver, sign};
///
/// let design = SignParams::default();
/// let playing = sign::Scenario::new(&design, None, Audio::tune());
/// let mut scenario = receiver::Scenario::new(&design, playing, &receiver::Beam::default())?;
/// let mut engine = Engine::new(&ReceiverParams::default(), EngineKind::Model)?;
/// scenario.run(&mut engine, 10 * MILLISECOND)?;
/// // It powers up muted, and then finds the carrier.
/// assert!(matches!(scenario.rig.take_heard().muted[..], [(0, true), (_, false)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scenario {
    /// The sign's PC and panel. Its light is taken for the receiver.
    pub sign: sign::Scenario,
    /// The devices on the receiver's outputs.
    pub rig: Rig,
    sign_engine: Engine,
    sight: Sight,
    pin: Pin,
}

impl Scenario {
    /// `sign` is what the sign of this `design` plays, and must not have been run.
    ///
    /// # Errors
    /// If a value in `beam` is out of range.
    pub fn new(
        design: &SignParams,
        mut sign: sign::Scenario,
        beam: &Beam,
    ) -> Result<Self, BeamError> {
        let sign_engine = Engine::new(design, EngineKind::Model).expect("every design has a model");
        let sight = sign.retina().shine_at(&beam.optics)?;
        Ok(Self { sign, rig: Rig::default(), sign_engine, pin: Pin::new(beam, &sight)?, sight })
    }

    /// The receiver's lens, and what that gathers.
    pub fn sight(&self) -> &Sight {
        &self.sight
    }

    /// Runs the receiver in `engine` up to time `until`, and the sign just beyond.
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), ScenarioError> {
        self.sign.run(&mut self.sign_engine, self.pin.needs(until))?;
        self.pin.drive(engine, self.sign.retina().drain_glows(), until);
        Ok(self.rig.run(engine, until)?)
    }
}
