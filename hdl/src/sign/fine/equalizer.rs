//! Boosts the treble by as much as the interpolator will cut it.

use glowcast_spec::sign::fine::TAPS;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, Ram, parameter};

/// A filter of five taps with no multiplier: it adds or subtracts each sample as many times as its
/// tap says, which takes 127 clocks in all.
#[derive(LogicBlock, Default)]
pub(super) struct Equalizer {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`.
    pub strobe: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<16>>,
    /// For one cycle, 129 after `strobe`.
    pub ready: Signal<Out, Bit>,
    /// Two's complement. From `ready` until the next `strobe`.
    pub boosted: Signal<Out, Bits<17>>,
    history: Ram<16, 3>,
    newest: DFF<Bits<3>>,
    /// The terms still to read.
    left: DFF<Bits<7>>,
    summing: DFF<Bit>,
    subtracting: DFF<Bit>,
    sum: DFF<Bits<23>>,
    done: DFF<Bit>,
    tap: Signal<Local, Bits<3>>,
    term: Signal<Local, Bits<23>>,
    /// For each tap, the terms that are left when it starts.
    starts: [Parameter<7>; 5],
}

const _: () = assert!(TAPS[0] > 0 && TAPS[1] < 0 && TAPS[2] > 0 && TAPS[3] < 0 && TAPS[4] > 0);

impl Equalizer {
    pub fn new() -> Self {
        let terms_from = |tap: usize| TAPS[tap..].iter().map(|it| it.unsigned_abs()).sum::<u32>();
        Self {
            history: Ram::new([0; 8]),
            starts: std::array::from_fn(|tap| parameter(terms_from(tap))),
            ..Self::default()
        }
    }
}

impl Logic for Equalizer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, newest, left, summing, subtracting, sum, done);
        clock!(self, clock, history);
        if self.left.q.val() > self.starts[1].val() {
            self.tap.next = 0.into();
        } else if self.left.q.val() > self.starts[2].val() {
            self.tap.next = 1.into();
        } else if self.left.q.val() > self.starts[3].val() {
            self.tap.next = 2.into();
        } else if self.left.q.val() > self.starts[4].val() {
            self.tap.next = 3.into();
        } else {
            self.tap.next = 4.into();
        }
        self.history.write.next = self.strobe.val();
        self.history.write_address.next = self.newest.q.val() + 1;
        self.history.write_data.next = self.sample.val();
        self.history.read.next = self.left.q.val().any();
        self.history.read_address.next = self.newest.q.val() - self.tap.val();

        // The sample comes out of the RAM a cycle later.
        self.summing.d.next = self.left.q.val().any();
        self.subtracting.d.next = self.tap.val().get_bit(0);
        self.term.next = bit_cast::<23, 16>(self.history.read_data.val());
        if self.history.read_data.val().get_bit(15) {
            self.term.next = bit_cast::<23, 16>(self.history.read_data.val()) | 0x7F_0000;
        }

        if self.left.q.val().any() {
            self.left.d.next = self.left.q.val() - 1;
        }
        if self.strobe.val() {
            self.newest.d.next = self.newest.q.val() + 1;
            self.left.d.next = self.starts[0].val();
            self.sum.d.next = 0.into();
        } else if self.summing.q.val() && self.subtracting.q.val() {
            self.sum.d.next = self.sum.q.val() - self.term.val();
        } else if self.summing.q.val() {
            self.sum.d.next = self.sum.q.val() + self.term.val();
        }
        self.done.d.next = self.summing.q.val() && !self.left.q.val().any();
        self.ready.next = self.done.q.val();
        self.boosted.next = self.sum.q.val().get_bits::<17>(6);
    }
}
