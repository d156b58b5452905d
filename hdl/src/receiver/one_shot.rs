//! The heart of a pulse-count demodulator.

use glowcast_spec::receiver::tuning::ONE_SHOT;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// Gives a pulse of a fixed width for each beat, so that the mean of the pulses is their frequency.
#[derive(LogicBlock, Default)]
pub(super) struct OneShot {
    pub clock: Signal<In, Clock>,
    pub beat: Signal<In, Bit>,
    /// From the next cycle on.
    pub pulse: Signal<Out, Bit>,
    /// High in the last cycle of the pulse.
    pub ends: Signal<Out, Bit>,
    left: DFF<Bits<8>>,
    width: Parameter<8>,
}

impl OneShot {
    pub fn new() -> Self {
        Self { width: parameter(ONE_SHOT), ..Self::default() }
    }
}

impl Logic for OneShot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left);
        self.pulse.next = self.left.q.val().any();
        self.ends.next = self.left.q.val() == 1;
        if self.beat.val() {
            self.left.d.next = self.width.val();
        } else if self.pulse.val() {
            self.left.d.next = self.left.q.val() - 1;
        }
    }
}
