//! Divides the clock.

use glowcast_spec::bits_for;
use rust_hdl::prelude::*;

use super::{Parameter, narrow_dff, parameter};

/// Pulses on every `period`th cycle in which it is enabled.
#[derive(LogicBlock, Default)]
pub(crate) struct Ticker {
    pub clock: Signal<In, Clock>,
    /// This cycle counts.
    pub enable: Signal<In, Bit>,
    /// Starts the period afresh from the next cycle.
    pub restart: Signal<In, Bit>,
    /// High in the last cycle of each period.
    pub tick: Signal<Out, Bit>,
    count: DFF<Bits<32>>,
    last: Parameter<32>,
}

impl Ticker {
    pub fn new(period: u32) -> Self {
        Self {
            count: narrow_dff(bits_for((period - 1).into())),
            last: parameter(period - 1),
            ..Self::default()
        }
    }
}

impl Logic for Ticker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.tick.next = self.enable.val() && self.count.q.val() == self.last.val();
        if self.restart.val() || self.tick.val() {
            self.count.d.next = 0.into();
        } else if self.enable.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
    }
}
