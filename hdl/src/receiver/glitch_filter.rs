//! Finds the edges of the light.

use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// Believes a new level once it has lasted longer than a glitch, which delays both edges alike.
#[derive(LogicBlock, Default)]
pub(super) struct GlitchFilter {
    pub clock: Signal<In, Clock>,
    /// Synchronous to `clock`.
    pub raw: Signal<In, Bit>,
    /// High for one cycle as the level goes high.
    pub rose: Signal<Out, Bit>,
    /// High for one cycle as it goes low.
    pub fell: Signal<Out, Bit>,
    level: DFF<Bit>,
    flipped: DFF<Bit>,
    /// The cycles for which `raw` has differed from `level`.
    run: DFF<Bits<4>>,
    glitch: Parameter<4>,
}

impl GlitchFilter {
    pub fn new(glitch_clocks: u32) -> Self {
        Self { glitch: parameter(glitch_clocks), ..Self::default() }
    }
}

impl Logic for GlitchFilter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level, flipped, run);
        self.run.d.next = 0.into();
        self.flipped.d.next = false;
        if self.raw.val() != self.level.q.val() {
            if self.run.q.val() == self.glitch.val() {
                self.level.d.next = self.raw.val();
                self.flipped.d.next = true;
            } else {
                self.run.d.next = self.run.q.val() + 1;
            }
        }
        self.rose.next = self.flipped.q.val() && self.level.q.val();
        self.fell.next = self.flipped.q.val() && !self.level.q.val();
    }
}
