//! The writer for a module, with an SSD1680 and a serial cable on its pins.

use glowcast_host::epaper::ModuleWriter;
use glowcast_spec::epaper::module::{BUSY, CS_N, ModuleParams, PANEL_BUSY, RESET_N};
use glowcast_spec::sign::link::BAUD;
use glowcast_spec::sign::pins::{RX, TX};
use glowcast_spec::time::{Picos, to_duration};

use super::{ScenarioError, Ssd1680};
use crate::Violation;
use crate::engine::Engine;
use crate::uart::{Listener, TURN, Transmitter};

/// The devices on the pins of `epaper --panel ssd1680`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModuleBench {
    /// The line to the writer.
    pub line: Transmitter,
    /// The line from it.
    pub replies: Listener,
    /// With none, nothing drives `panel_busy`.
    pub module: Option<Ssd1680>,
    is_busy: bool,
}

impl ModuleBench {
    /// At power-up.
    pub fn new(params: &ModuleParams) -> Self {
        let (line, replies) = (Transmitter::new(RX, BAUD), Listener::new(TX, BAUD));
        Self { line, replies, module: Some(Ssd1680::new(params.size())), is_busy: false }
    }

    /// Runs up to time `until`.
    ///
    /// # Errors
    /// If the writer abuses its module.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        while engine.now() < until {
            let falls =
                self.module.as_ref().map(Ssd1680::busy_until).filter(|&at| at > engine.now());
            engine.run_to_change(until.min(falls.unwrap_or(until)), CS_N.mask() | RESET_N.mask());
            for change in engine.drain() {
                self.replies.see(change);
                self.module.iter_mut().try_for_each(|module| module.see(change))?;
            }
            if let Some(is_busy) = self.module.as_ref().map(|it| it.busy_until() > engine.now())
                && std::mem::replace(&mut self.is_busy, is_busy) != is_busy
            {
                engine.schedule(engine.now(), PANEL_BUSY, is_busy);
            }
        }
        Ok(())
    }

    /// The same with `pc` on the cable. Returns whether all its pages have been written.
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn serve(
        &mut self,
        engine: &mut Engine,
        pc: &mut ModuleWriter,
        until: Picos,
    ) -> Result<bool, ScenarioError> {
        while engine.now() < until {
            let next = until.min(engine.now() + TURN);
            pc.receive(&self.replies.take(engine.now()))?;
            while !pc.is_idle()
                && self.line.free_at() < next
                && let Some(frame) = pc.transmit(to_duration(engine.now()))?
            {
                self.line.send(engine, &frame);
            }
            self.run(engine, next)?;
        }
        Ok(pc.is_idle() && !BUSY.is_high(engine.outputs()))
    }
}
