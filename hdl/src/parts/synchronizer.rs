//! Brings a level into a clock domain.

use rust_hdl::prelude::*;

use super::PresetDff;

/// Two flip-flops in a row, so that a metastable first has a whole cycle to settle.
#[derive(LogicBlock, Default)]
pub(crate) struct Synchronizer {
    pub clock: Signal<In, Clock>,
    /// May change at any time.
    pub raw: Signal<In, Bit>,
    /// `raw`, two clock edges later.
    pub level: Signal<Out, Bit>,
    first: PresetDff<Bit>,
    second: PresetDff<Bit>,
}

impl Synchronizer {
    /// `idle` is the level at power-up.
    pub fn new(idle: bool) -> Self {
        Self { first: PresetDff::new(idle), second: PresetDff::new(idle), ..Self::default() }
    }
}

impl Logic for Synchronizer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second);
        self.first.d.next = self.raw.val();
        self.second.d.next = self.first.q.val();
        self.level.next = self.second.q.val();
    }
}
