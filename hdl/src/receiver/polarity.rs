//! Finds out which way up the comparator is.

use glowcast_spec::receiver::tuning::{DARK_WEIGHT, LIT_WEIGHT, TURNING_DOUBT};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

const _: () = assert!(TURNING_DOUBT == 1 << 15);

/// Picks the edges that start a flash, since only they are sure to carry the sound.
///
/// A sign is dark for longer than it is lit. So doubt grows while the pin is at the level that is
/// taken for light, shrinks a little faster at the other, and when it overflows they change places.
/// A carrier that is lit for half of the time leaves either choice alone.
#[derive(LogicBlock, Default)]
pub(super) struct Polarity {
    pub clock: Signal<In, Clock>,
    /// The comparator, synchronous to `clock`.
    pub level: Signal<In, Bit>,
    /// Its edges.
    pub rose: Signal<In, Bit>,
    pub fell: Signal<In, Bit>,
    /// High for one cycle as a flash starts.
    pub start: Signal<Out, Bit>,
    /// High for one cycle as it changes its mind.
    pub turns: Signal<Out, Bit>,
    inverted: DFF<Bit>,
    doubt: DFF<Bits<16>>,
    lit_weight: Parameter<16>,
    dark_weight: Parameter<16>,
}

impl Polarity {
    pub fn new() -> Self {
        let [lit_weight, dark_weight] = [LIT_WEIGHT, DARK_WEIGHT].map(parameter);
        Self { lit_weight, dark_weight, ..Self::default() }
    }
}

impl Logic for Polarity {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, inverted, doubt);
        self.turns.next = self.doubt.q.val().get_bit(15);
        if self.turns.val() {
            self.inverted.d.next = !self.inverted.q.val();
            self.doubt.d.next = 0.into();
        } else if self.level.val() != self.inverted.q.val() {
            self.doubt.d.next = self.doubt.q.val() + self.lit_weight.val();
        } else if self.doubt.q.val().get_bits::<11>(4).any() {
            self.doubt.d.next = self.doubt.q.val() - self.dark_weight.val();
        } else {
            self.doubt.d.next = 0.into();
        }
        if self.inverted.q.val() {
            self.start.next = self.fell.val();
        } else {
            self.start.next = self.rose.val();
        }
    }
}
