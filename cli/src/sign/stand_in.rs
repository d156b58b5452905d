//! A simulated sign that takes a board's place.

use anyhow::Result;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::sign::Rig;
use glowcast_sim::sign::vco::Vco;
use glowcast_spec::sign::{Modulator, SignParams, pins};
use glowcast_spec::time::Picos;

pub(super) struct StandIn {
    pub engine: Engine,
    pub rig: Rig,
    /// Gives a sign with no modulator of its own a silent carrier.
    vco: Option<Vco>,
}

impl StandIn {
    pub(super) fn power_up(sign: &SignParams) -> Result<Self> {
        let (engine, mut rig) = (Engine::new(sign, EngineKind::Model)?, Rig::new(sign));
        rig.retina().keep_frames();
        let vco = (sign.modulator() == Modulator::External).then(Vco::default);
        Ok(Self { engine, rig, vco })
    }

    pub(super) fn run(&mut self, until: Picos) -> Result<()> {
        let mut edges = Vec::new();
        while let Some(vco) = self.vco.as_mut().filter(|vco| vco.horizon() <= until) {
            vco.feed(&[0; 8], &mut edges);
        }
        edges.into_iter().for_each(|(at, level)| self.engine.schedule(at, pins::CARRIER, level));
        Ok(self.rig.run(&mut self.engine, until)?)
    }
}

/// The warning for a board that runs at this share of real time.
pub(super) fn too_slow(share: f64) -> String {
    format!(
        "this computer runs the board at only {:.0}% of real time, so it scrolls in bigger steps \
         and its sound lasts longer",
        100.0 * share
    )
}
