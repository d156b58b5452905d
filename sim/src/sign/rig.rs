//! A sign on the bench: its panel plugged in, and a serial cable with nothing on the other end.

use glowcast_spec::sign::{HubParams, Panel, SignParams, pins};
use glowcast_spec::time::Picos;

use super::{Flash, HubPanel, MatrixPanel, Pcm1808, Retina, Wiring, pcm1808};
use crate::Violation;
use crate::engine::{Change, Engine};
use crate::uart::{Listener, Transmitter};

#[derive(Clone, Debug)]
enum AnyPanel {
    Matrix(Box<MatrixPanel>),
    Hub(Box<HubPanel>),
}

/// The devices on a sign's pins.
#[derive(Clone, Debug)]
pub struct Rig {
    /// The line to the sign.
    pub line: Transmitter,
    /// The line from it.
    pub replies: Listener,
    /// The board's flash, at first erased, if the sign has pins for it.
    pub flash: Option<Flash>,
    /// The ADC, with a silent source, if the sign has pins for it.
    pub adc: Option<Pcm1808>,
    panel: AnyPanel,
}

impl Rig {
    /// The devices for this sign, at power-up.
    pub fn new(sign: &SignParams) -> Self {
        let mut rig = Self {
            line: Transmitter::new(pins::RX, sign.baud()),
            replies: Listener::new(pins::TX, sign.baud()),
            flash: sign.has_flash().then(Flash::default),
            adc: sign.has_adc().then(Pcm1808::default),
            panel: match sign.panel() {
                Panel::Matrix(matrix) => {
                    AnyPanel::Matrix(MatrixPanel::new(matrix, Wiring::Binary).into())
                }
                Panel::Hub(hub) => AnyPanel::Hub(HubPanel::new(hub).into()),
            },
        };
        if sign.plays_plans() {
            rig.retina().expect_planes();
        }
        rig
    }

    /// Plugs in a panel that the sign was not built for. It shows what it makes of the pins, and
    /// does not fail.
    pub fn swap_panel(&mut self, panel: &HubParams) {
        self.panel = AnyPanel::Hub(HubPanel::forgiving(panel).into());
    }

    /// Runs the sign up to time `until`, with the devices watching.
    ///
    /// # Errors
    /// If the sign abuses its panel, its flash or its ADC.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        match (&mut self.flash, &mut self.adc) {
            (None, None) => engine.run(until),
            (Some(flash), None) => flash.run(engine, until)?,
            (flash, Some(adc)) => {
                while engine.run_to_change(until, Flash::PINS | Pcm1808::PINS) {
                    flash.iter_mut().try_for_each(|flash| flash.answer(engine))?;
                    let now = Change { at: engine.now(), levels: engine.outputs() };
                    if let Some(bit) = adc.see(now)? {
                        engine.schedule(now.at + pcm1808::OUTPUT_DELAY, pins::ADC_DATA, bit);
                    }
                }
            }
        }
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
        let mut changes = changes.into_iter().inspect(|&change| self.replies.see(change));
        match &mut self.panel {
            AnyPanel::Matrix(panel) => {
                changes.try_for_each(|it| panel.see(it)).and(panel.wait(until))
            }
            AnyPanel::Hub(panel) => changes.try_for_each(|it| panel.see(it)).and(panel.wait(until)),
        }?;
        self.retina().advance(until);
        Ok(())
    }

    /// The panel's light.
    pub fn retina(&mut self) -> &mut Retina {
        match &mut self.panel {
            AnyPanel::Matrix(panel) => panel.retina(),
            AnyPanel::Hub(panel) => panel.retina(),
        }
    }
}
