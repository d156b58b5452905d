//! Wakes driver chips that have registers, and keeps them awake.

use glowcast_spec::sign::{Driver, HubParams};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, narrow_dff, parameter};
use crate::sign::interface::Segment;

const _: () = assert!(Driver::SET_UP_INTERVAL == 1 << 14);

/// Writes two or three registers in every chip of the chain, each before one row in every 16,384.
/// So a panel wakes whenever it gets its power.
///
/// A chip tells the register by how many clocks its latch pin is high for. Those last clocks wait for
/// the dark. The row before goes on flashing meanwhile, so the sound loses no period.
#[derive(LogicBlock, Default)]
pub(super) struct SetUp {
    pub clock: Signal<In, Clock>,
    /// One cycle, two clocks after the carrier has fallen.
    pub darkens: Signal<In, Bit>,
    /// The next row is to be shifted.
    pub start: Signal<In, Bit>,
    /// The panel has a row to show.
    pub loaded: Signal<In, Bit>,
    /// `start`, once any register has been written.
    pub go: Signal<Out, Bit>,
    /// `colors` stands for the picture's.
    pub overrides: Signal<Out, Bit>,
    pub colors: Signal<Out, Bits<6>>,
    pub shift_clock: Signal<Out, Bit>,
    /// The latch pin, a clock early.
    pub latches: Signal<Out, Bit>,
    rows: DFF<Bits<14>>,
    running: DFF<Bit>,
    /// The columns to come after this one.
    left: DFF<Segment>,
    /// This column is on the pins.
    presented: DFF<Bit>,
    strobe: DFF<Bit>,
    finishing: DFF<Bit>,
    level: DFF<Bit>,
    is_due: Signal<Local, Bit>,
    word: Signal<Local, Bits<16>>,
    first_latched: Signal<Local, Segment>,
    waits: Signal<Local, Bit>,
    words: [Parameter<16>; 3],
    firsts: [Parameter<8>; 3],
    registers: Parameter<14>,
    last_column: Parameter<8>,
}

impl SetUp {
    pub fn new(params: &HubParams) -> Self {
        let registers = params.driver().set_up();
        let passes: [_; 3] = std::array::from_fn(|at| registers[at % registers.len()]);
        Self {
            left: narrow_dff(params.layout().segment_bits()),
            words: passes.map(|(word, _)| parameter(word)),
            firsts: passes.map(|(_, clocks)| parameter(clocks - 1)),
            registers: parameter(registers.len() as u32),
            last_column: parameter(params.layout().segments() - 1),
            ..Self::default()
        }
    }
}

impl Logic for SetUp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rows, running, left, presented, strobe, finishing, level);
        self.is_due.next = self.loaded.val() && self.rows.q.val() < self.registers.val();
        self.go.next = (self.start.val() && !self.is_due.val()) || self.finishing.q.val();
        if self.start.val() && self.loaded.val() {
            self.rows.d.next = self.rows.q.val() + 1;
        }
        // While a register is written, `rows` is its number from 1.
        if !self.rows.q.val().get_bit(1) {
            self.word.next = self.words[0].val();
            self.first_latched.next = self.firsts[0].val();
        } else if !self.rows.q.val().get_bit(0) {
            self.word.next = self.words[1].val();
            self.first_latched.next = self.firsts[1].val();
        } else {
            self.word.next = self.words[2].val();
            self.first_latched.next = self.firsts[2].val();
        }

        self.waits.next = !self.presented.q.val()
            && self.left.q.val() == self.first_latched.val()
            && !self.darkens.val();
        self.presented.d.next =
            self.running.q.val() && !self.presented.q.val() && !self.waits.val();
        self.strobe.d.next = self.presented.q.val();
        self.finishing.d.next = self.presented.q.val() && !self.left.q.val().any();
        if self.start.val() && self.is_due.val() {
            self.running.d.next = true;
            self.left.d.next = self.last_column.val();
        } else if !self.presented.q.val() {
            self.level.d.next =
                (self.word.val() & (bits::<16>(1) << self.left.q.val().get_bits::<4>(0))).any();
        } else if self.left.q.val().any() {
            self.left.d.next = self.left.q.val() - 1;
        } else {
            self.running.d.next = false;
        }

        self.overrides.next = self.presented.q.val() || self.strobe.q.val();
        self.colors.next = 0.into();
        if self.level.q.val() {
            self.colors.next = 0x3F.into();
        }
        self.shift_clock.next = self.strobe.q.val();
        self.latches.next = self.running.q.val()
            && !self.waits.val()
            && self.left.q.val() <= self.first_latched.val();
    }
}
