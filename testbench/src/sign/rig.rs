//! A sign on the bench: its panel plugged in, and a serial cable with nothing on the other end.

use glowcast_spec::sign::link::BAUD;
use glowcast_spec::sign::{SignParams, pins};
use glowcast_spec::time::Picos;

use super::{MatrixPanel, Retina, Wiring};
use crate::Violation;
use crate::engine::{Change, Engine};
use crate::uart::{Listener, Transmitter};

/// The devices on a sign's pins.
#[derive(Clone, Debug)]
pub struct Rig {
    /// The line to the sign.
    pub line: Transmitter,
    /// The line from it.
    pub replies: Listener,
    panel: MatrixPanel,
}

impl Rig {
    /// The devices for this sign, at power-up.
    pub fn new(sign: &SignParams) -> Self {
        Self {
            line: Transmitter::new(pins::RX, BAUD),
            replies: Listener::new(pins::TX, BAUD),
            panel: MatrixPanel::new(sign.interface(), Wiring::Binary),
        }
    }

    /// Runs the sign up to time `until`, with the devices watching.
    ///
    /// # Errors
    /// If the sign abuses its panel.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        engine.run(until);
        self.watch(engine.drain(), until)
    }

    /// Shows the devices what a sign did up to time `until`.
    ///
    /// # Errors
    /// If it abused its panel.
    pub fn watch(
        &mut self,
        changes: impl IntoIterator<Item = Change>,
        until: Picos,
    ) -> Result<(), Violation> {
        for change in changes {
            self.replies.see(change);
            self.panel.see(change)?;
        }
        self.panel.wait(until)
    }

    /// The panel's light.
    pub fn retina(&mut self) -> &mut Retina {
        self.panel.retina()
    }
}
