//! Times a strike.

use glowcast_spec::bits_for;
use glowcast_spec::epaper::EpaperParams;
use rust_hdl::prelude::*;

use super::Clocks;
use crate::parts::{narrow, narrow_dff};

/// Latches the chains, and then drives the electrodes for exactly `duration` clocks. Nothing that
/// happens meanwhile can make that longer.
#[derive(LogicBlock, Default)]
pub(super) struct WriteTimer {
    pub clock: Signal<In, Clock>,
    /// Ignored unless `idle`.
    pub fire: Signal<In, Bit>,
    pub erases: Signal<In, Bit>,
    /// At least 1.
    pub duration: Signal<In, Clocks>,
    pub idle: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub write: Signal<Out, Bit>,
    pub erase: Signal<Out, Bit>,
    left: DFF<Clocks>,
    is_erase: DFF<Bit>,
    latch_pin: DFF<Bit>,
    write_pin: DFF<Bit>,
    erase_pin: DFF<Bit>,
}

impl WriteTimer {
    pub fn new(params: &EpaperParams) -> Self {
        let bits = bits_for(params.saturation_clocks().into());
        Self { duration: narrow(bits), left: narrow_dff(bits), ..Self::default() }
    }
}

impl Logic for WriteTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left, is_erase, latch_pin, write_pin, erase_pin);
        self.latch.next = self.latch_pin.q.val();
        self.write.next = self.write_pin.q.val();
        self.erase.next = self.erase_pin.q.val();
        self.idle.next = !self.latch.val() && !self.write.val() && !self.erase.val();

        self.latch_pin.d.next = self.fire.val() && self.idle.val();
        self.write_pin.d.next = self.left.q.val().any() && !self.is_erase.q.val();
        self.erase_pin.d.next = self.left.q.val().any() && self.is_erase.q.val();
        if self.fire.val() && self.idle.val() {
            self.left.d.next = self.duration.val();
            self.is_erase.d.next = self.erases.val();
        } else if self.left.q.val().any() {
            self.left.d.next = self.left.q.val() - 1;
        }
    }
}
