//! Reads out the next line of a plan.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::plan::WHITE_WEIGHT;
use rust_hdl::prelude::*;

use super::{Entry, Place, Weight};
use crate::parts::{Parameter, PresetDff, narrow, narrow_dff, parameter};
use crate::sign::interface::{Row, Segment};

/// Steps to the next entry of the order, and reads the line that it names.
///
/// ```text
/// cycles after start   1       2      3         4          5          6
/// address              entry          head low  head high  column 0   column 1
/// stored                       line             head low   head high  column 0
/// ```
///
/// A new plan is taken only at the end of a round, so no picture is torn.
#[derive(LogicBlock, Default)]
pub(super) struct LineReader {
    pub clock: Signal<In, Clock>,
    /// Not before the last `strobe` of the line before.
    pub start: Signal<In, Bit>,
    /// The hidden page holds a plan, whose order ends at `offered_last`.
    pub offered: Signal<In, Bit>,
    pub offered_last: Signal<In, Entry>,
    /// Turns the page.
    pub takes: Signal<Out, Bit>,
    /// Without a plan, it reads each row of the test pattern in turn.
    pub has_plan: Signal<In, Bit>,
    pub address: Signal<Out, Place>,
    pub stored: Signal<In, Bits<8>>,
    /// One cycle, from which `row` and `weight` are the line's.
    pub has_head: Signal<Out, Bit>,
    pub row: Signal<Out, Row>,
    pub weight: Signal<Out, Weight>,
    pub column: Signal<Out, Segment>,
    pub leds: Signal<Out, Bits<6>>,
    /// High in the last clock of each column.
    pub strobe: Signal<Out, Bit>,
    /// Differs from one entry to the next, and for each entry from one round to the next.
    pub dither: Signal<Out, Bits<4>>,
    entry: DFF<Entry>,
    last_entry: PresetDff<Entry>,
    rounds: DFF<Bits<4>>,
    /// One bit for each of the cycles after `start`.
    step: DFF<Bits<6>>,
    line: DFF<Bits<8>>,
    line_row: DFF<Row>,
    line_weight: PresetDff<Weight>,
    reading: DFF<Bit>,
    wanted: DFF<Segment>,
    asked: DFF<Segment>,
    answered: DFF<Bit>,
    shown: DFF<Segment>,
    shown_leds: DFF<Bits<6>>,
    settling: DFF<Bit>,
    strobing: DFF<Bit>,
    ends_round: Signal<Local, Bit>,
    asks: Signal<Local, Bit>,
    is_fast: Parameter<1>,
    column_bits: Parameter<4>,
    last_column: Parameter<8>,
    last_row: Parameter<5>,
    row_mask: Parameter<5>,
}

impl LineReader {
    pub fn new(params: &SignParams) -> Self {
        let layout = params.layout();
        let (row_bits, column_bits) = (layout.row_bits(), layout.segment_bits());
        Self {
            row: narrow(row_bits),
            column: narrow(column_bits),
            last_entry: PresetDff::new((layout.rows() - 1).to_bits()),
            line_row: narrow_dff(row_bits),
            line_weight: PresetDff::new(WHITE_WEIGHT.to_bits()),
            wanted: narrow_dff(column_bits),
            asked: narrow_dff(column_bits),
            shown: narrow_dff(column_bits),
            is_fast: parameter(params.shifts_fast()),
            column_bits: parameter(column_bits),
            last_column: parameter(layout.segments() - 1),
            last_row: parameter(layout.rows() - 1),
            row_mask: parameter((1u32 << row_bits) - 1),
            ..Self::default()
        }
    }
}

impl Logic for LineReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, entry, last_entry, rounds, step, line, line_row, line_weight);
        dff_setup!(self, clock, reading, wanted, asked, answered, shown, shown_leds);
        dff_setup!(self, clock, settling, strobing);
        self.ends_round.next = self.start.val() && self.entry.q.val() == self.last_entry.q.val();
        self.takes.next = self.ends_round.val() && self.offered.val();
        if self.ends_round.val() {
            self.entry.d.next = 0.into();
            self.rounds.d.next = self.rounds.q.val() + 1;
        } else if self.start.val() {
            self.entry.d.next = self.entry.q.val() + 1;
        }
        if self.takes.val() {
            self.last_entry.d.next = self.offered_last.val();
        }
        self.dither.next = self.entry.q.val().get_bits::<4>(0) + self.rounds.q.val();

        self.step.d.next = (self.step.q.val() << 1) | bit_cast::<6, 1>(self.start.val().into());
        self.address.next = (bit_cast::<15, 8>(self.line.q.val()) << self.column_bits.val())
            | bit_cast::<15, 8>(self.wanted.q.val());
        if self.step.q.val().get_bit(0) {
            self.address.next = bit_cast::<15, 11>(self.entry.q.val()) | 0x6000;
        } else if self.step.q.val().get_bits::<2>(2).any() {
            self.address.next = (bit_cast::<15, 8>(self.line.q.val()) << 1)
                | bit_cast::<15, 1>(self.step.q.val().get_bits::<1>(3))
                | 0x4000;
        }
        if !self.has_plan.val() {
            self.line.d.next = self.entry.q.val().get_bits::<8>(0);
            self.line_row.d.next = self.entry.q.val().get_bits::<5>(0) & self.row_mask.val();
        } else if self.step.q.val().get_bit(1) {
            self.line.d.next = self.stored.val();
        } else if self.step.q.val().get_bit(3) {
            self.line_weight.d.next = bit_cast::<10, 8>(self.stored.val());
        } else if self.step.q.val().get_bit(4) {
            self.line_weight.d.next =
                (bit_cast::<10, 8>(self.stored.val()) << 8) | self.line_weight.q.val();
            self.line_row.d.next = self.stored.val().get_bits::<5>(2) & self.row_mask.val();
            if (self.stored.val().get_bits::<5>(2) & self.row_mask.val()) > self.last_row.val() {
                self.line_row.d.next = 0.into();
            }
        }
        self.has_head.next = self.step.q.val().get_bit(5);
        self.row.next = self.line_row.q.val();
        self.weight.next = self.line_weight.q.val();

        self.asks.next =
            self.reading.q.val() && (self.is_fast.val().any() || !self.answered.q.val());
        self.answered.d.next = self.asks.val();
        self.asked.d.next = self.wanted.q.val();
        if self.step.q.val().get_bit(3) {
            self.reading.d.next = true;
        } else if self.asks.val() && self.wanted.q.val() == self.last_column.val() {
            self.reading.d.next = false;
            self.wanted.d.next = 0.into();
        } else if self.asks.val() {
            self.wanted.d.next = self.wanted.q.val() + 1;
        }
        if self.answered.q.val() {
            self.shown.d.next = self.asked.q.val();
            self.shown_leds.d.next = self.stored.val().get_bits::<6>(0);
        }
        self.settling.d.next = self.answered.q.val();
        self.strobing.d.next = self.settling.q.val();
        if self.is_fast.val().any() {
            self.strobing.d.next = self.answered.q.val();
        }
        self.column.next = self.shown.q.val();
        self.leds.next = self.shown_leds.q.val();
        self.strobe.next = self.strobing.q.val();
    }
}
