//! Turns a line's weight into the length of its flash.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::Exposure;
use rust_hdl::prelude::*;

use super::Weight;
use crate::parts::{narrow, narrow_dff};
use crate::sign::shutter::Length;

/// Multiplies in each dark half, with the shutter's own adder: for each bit of the weight that is
/// set, from the top, it has a half, a quarter or an eighth of `unit` added, and so on.
#[derive(LogicBlock, Default)]
pub(super) struct Weigher {
    pub clock: Signal<In, Clock>,
    pub darkens: Signal<In, Bit>,
    /// With `darkens`: the weight is `offered` from this flash on.
    pub turns: Signal<In, Bit>,
    pub offered: Signal<In, Weight>,
    /// In the cycle after `darkens`.
    pub unit: Signal<In, Length>,
    /// In the ten cycles after that.
    pub add: Signal<Out, Bit>,
    pub amount: Signal<Out, Length>,
    weight: DFF<Weight>,
    loading: DFF<Bit>,
    bits_left: DFF<Weight>,
    share: DFF<Length>,
}

impl Weigher {
    pub fn new(params: &SignParams) -> Self {
        let bits = Exposure::new(params).unit_bits;
        Self {
            unit: narrow(bits),
            amount: narrow(bits),
            share: narrow_dff(bits),
            ..Self::default()
        }
    }
}

impl Logic for Weigher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, weight, loading, bits_left, share);
        if self.turns.val() {
            self.weight.d.next = self.offered.val();
        }
        self.loading.d.next = self.darkens.val();
        if self.loading.q.val() {
            self.bits_left.d.next = self.weight.q.val();
            self.share.d.next = self.unit.val() >> 1;
        } else {
            self.bits_left.d.next = self.bits_left.q.val() << 1;
            self.share.d.next = self.share.q.val() >> 1;
        }
        self.add.next = self.bits_left.q.val().get_bit(9);
        self.amount.next = self.share.q.val();
    }
}
