//! Wakes FM6126A driver chips.

use glowcast_spec::sign::HubParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, narrow, parameter};
use crate::sign::interface::Segment;

/// Takes over the first two shifts after power-up, to write two registers in every chip of the
/// chain. A chip tells the register by how many clocks its latch pin is high for.
#[derive(LogicBlock, Default)]
pub(super) struct SetUp {
    pub clock: Signal<In, Clock>,
    /// The column that goes on the pins at the next clock, if `fetching`.
    pub column: Signal<In, Segment>,
    pub fetching: Signal<In, Bit>,
    /// A shift is over.
    pub shifted: Signal<In, Bit>,
    /// This shift is a register's.
    pub running: Signal<Out, Bit>,
    /// `colors` stands for the picture's.
    pub overrides: Signal<Out, Bit>,
    pub colors: Signal<Out, Bits<6>>,
    /// The latch pin, a clock early.
    pub latches: Signal<Out, Bit>,
    pass: DFF<Bits<2>>,
    on_pins: DFF<Bit>,
    level: DFF<Bit>,
    /// Keeps the latch high for the second clock of a column.
    latched: DFF<Bit>,
    word: Signal<Local, Bits<16>>,
    first_latched: Signal<Local, Segment>,
    starts_latch: Signal<Local, Bit>,
    /// Reversed, so that the bit sent first is bit 0.
    words: [Parameter<16>; 2],
    firsts: [Parameter<8>; 2],
}

impl SetUp {
    pub fn new(params: &HubParams) -> Self {
        let (passes, bits) = (HubParams::FM6126A_SET_UP, params.layout().segment_bits());
        Self {
            column: narrow(bits),
            first_latched: narrow(bits),
            words: passes.map(|(word, _)| parameter(word.reverse_bits())),
            firsts: passes.map(|(_, clocks)| parameter(params.columns() - clocks)),
            ..Self::default()
        }
    }
}

impl Logic for SetUp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pass, on_pins, level, latched);
        self.running.next = self.pass.q.val() != 2;
        if self.running.val() && self.shifted.val() {
            self.pass.d.next = self.pass.q.val() + 1;
        }
        if self.pass.q.val() == 0 {
            self.word.next = self.words[0].val();
            self.first_latched.next = self.firsts[0].val();
        } else {
            self.word.next = self.words[1].val();
            self.first_latched.next = self.firsts[1].val();
        }

        if self.fetching.val() {
            self.on_pins.d.next = self.running.val();
            self.level.d.next =
                (self.word.val() & (bits::<16>(1) << self.column.val().get_bits::<4>(0))).any();
        }
        self.overrides.next = self.on_pins.q.val();
        self.colors.next = 0.into();
        if self.level.q.val() {
            self.colors.next = 0x3F.into();
        }

        self.starts_latch.next = self.running.val()
            && self.fetching.val()
            && self.column.val() >= self.first_latched.val();
        self.latched.d.next = self.starts_latch.val();
        self.latches.next = self.starts_latch.val() || self.latched.q.val();
    }
}
