//! The message display at work.

use glowcast_spec::messages::Timing;
use glowcast_spec::time::Picos;

use super::{Controller, Display};
use crate::Violation;
use crate::engine::Engine;

/// The devices on the pins of a `messages` design.
///
/// ```
/// use glowcast_spec::messages::{MessagesParams, bcd};
/// use glowcast_spec::time::MILLISECOND;
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::messages::Scenario;
///
/// let design = MessagesParams::default();
/// let mut engine = Engine::new(&design, EngineKind::Model)?;
/// let mut scenario = Scenario::new(design.timing());
/// scenario.controller.select(bcd(7));
/// scenario.controller.set_value("245".parse()?);
/// scenario.run(&mut engine, 10 * MILLISECOND)?;
/// assert_eq!(scenario.display.take_frames()[0].text(), "OVEN TEMP   =245");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scenario {
    /// What drives the bus.
    pub controller: Controller,
    /// What shows the messages.
    pub display: Display,
}

impl Scenario {
    /// Both at power-up.
    pub fn new(timing: &Timing) -> Self {
        Self { controller: Controller::new(timing), display: Display::default() }
    }

    /// Runs up to time `until`.
    ///
    /// # Errors
    /// If the design abuses its display.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        self.controller.run(engine, until);
        engine.drain().try_for_each(|change| self.display.see(change))
    }
}
