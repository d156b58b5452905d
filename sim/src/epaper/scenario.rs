//! The writer at work: a PC sends it pages, and a panel shows them.

use glowcast_host::epaper::Writer;
use glowcast_host::sign::LinkError;
use glowcast_spec::epaper::{EpaperParams, pins};
use glowcast_spec::sign::link::BAUD;
use glowcast_spec::sign::pins::{RX, TX};
use glowcast_spec::time::{Picos, to_duration};

use super::Panel;
use crate::Violation;
use crate::engine::Engine;
use crate::uart::{Listener, TURN, Transmitter};

/// Why a run of the writer stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// The PC could not go on.
    #[error(transparent)]
    Link(#[from] LinkError),
    /// The writer abused its panel.
    #[error(transparent)]
    Panel(#[from] Violation),
}

/// A PC and a panel on a writer's pins.
///
/// ```
/// use glowcast_host::epaper::Page;
/// use glowcast_spec::epaper::{EpaperParams, Method};
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::epaper::Scenario;
///
/// let panel = EpaperParams::default();
/// let (mut engine, mut scenario) = (Engine::new(&panel, EngineKind::Model)?, Scenario::new(&panel));
/// scenario.pc.show(&Page::from_fn(&panel, |column, row| u8::from(column == row)), Method::Skim);
/// scenario.finish(&mut engine)?;
/// assert!((scenario.panel.gray()[5][5] - 0.2).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scenario {
    /// Give it pages to show.
    pub pc: Writer,
    /// What they came out as.
    pub panel: Panel,
    line: Transmitter,
    replies: Listener,
    next_turn: Picos,
}

impl Scenario {
    /// The devices at power-up.
    pub fn new(params: &EpaperParams) -> Self {
        let (line, replies) = (Transmitter::new(RX, BAUD), Listener::new(TX, BAUD));
        Self { pc: Writer::new(params), panel: Panel::new(params), line, replies, next_turn: 0 }
    }

    /// Runs up to time `until`.
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), ScenarioError> {
        while engine.now() < until {
            if engine.now() == self.next_turn {
                self.next_turn += TURN;
                self.pc.receive(&self.replies.take(engine.now()))?;
                // With nothing to say, the PC leaves the line alone, and the writer goes on by itself.
                while !self.pc.is_idle()
                    && self.line.free_at() < self.next_turn
                    && let Some(frame) = self.pc.transmit(to_duration(engine.now()))?
                {
                    self.line.send(engine, &frame);
                }
            }
            engine.run(until.min(self.next_turn));
            for change in engine.drain() {
                self.replies.see(change);
                self.panel.see(change)?;
            }
            self.panel.wait(engine.now())?;
        }
        Ok(())
    }

    /// Whether the latest page has been sent, and has had all its passes.
    pub fn is_done(&self, engine: &Engine) -> bool {
        self.pc.is_idle() && !pins::BUSY.is_high(engine.outputs())
    }

    /// Runs until it [is done](Self::is_done).
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn finish(&mut self, engine: &mut Engine) -> Result<(), ScenarioError> {
        while !self.is_done(engine) {
            self.run(engine, engine.now() + TURN)?;
        }
        Ok(())
    }
}
