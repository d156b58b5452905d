//! Unpacks a stream of plans into the hidden page.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::plan::most_lines;
use rust_hdl::prelude::*;

use super::{Entry, Place};
use crate::parts::{Parameter, narrow_dff, parameter};

/// What the next byte of the plan is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Field {
    CountLow,
    CountHigh,
    HeadLow,
    HeadHigh,
    Columns,
    Order,
}

/// Takes a byte in every second cycle, and then waits with a whole plan until that is taken.
///
/// Any bytes make some plan. The last line that fits ends the lines, and an entry past the last
/// line means the first, so nothing is ever read that was not written.
#[derive(LogicBlock, Default)]
pub(super) struct PlanWriter {
    pub clock: Signal<In, Clock>,
    /// The next byte starts a plan. One that is already whole is still shown.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// In the cycle after `read`.
    pub data: Signal<In, Bits<8>>,
    pub write: Signal<Out, Bit>,
    pub address: Signal<Out, Place>,
    pub write_data: Signal<Out, Bits<8>>,
    /// The hidden page holds a plan, whose order ends at `last_entry`.
    pub whole: Signal<Out, Bit>,
    pub last_entry: Signal<Out, Entry>,
    pub taken: Signal<In, Bit>,
    field: DFF<Field>,
    fetched: DFF<Bit>,
    complete: DFF<Bit>,
    count: DFF<Entry>,
    line: DFF<Bits<8>>,
    is_last_line: DFF<Bit>,
    /// The column of a line, or the entry of the order.
    index: DFF<Entry>,
    /// Every fourth column, gathered from the top two bits of the three before.
    fourth: DFF<Bits<6>>,
    is_fourth: Signal<Local, Bit>,
    column_bits: Parameter<4>,
    last_column: Parameter<11>,
    last_line: Parameter<8>,
}

impl PlanWriter {
    pub fn new(params: &SignParams) -> Self {
        Self {
            line: narrow_dff(most_lines(params).ilog2()),
            column_bits: parameter(params.layout().segment_bits()),
            last_column: parameter(params.layout().segments() - 1),
            last_line: parameter(most_lines(params) - 1),
            ..Self::default()
        }
    }
}

impl Logic for PlanWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, field, fetched, complete, count, line, is_last_line, index, fourth);
        self.read.next = !self.fetched.q.val() && !self.empty.val() && !self.complete.q.val();
        self.fetched.d.next = self.read.val();
        self.whole.next = self.complete.q.val();
        self.last_entry.next = self.count.q.val();
        if self.taken.val() {
            self.complete.d.next = false;
        }

        self.is_fourth.next =
            self.field.q.val() == Field::Columns && self.index.q.val().get_bits::<2>(0).all();
        self.write.next = false;
        self.write_data.next = self.data.val();
        self.address.next = (bit_cast::<15, 8>(self.line.q.val()) << 1) | 0x4000;
        if self.fetched.q.val() || self.is_fourth.val() {
            match self.field.q.val() {
                Field::CountLow => {
                    self.count.d.next = bit_cast::<11, 8>(self.data.val());
                    self.field.d.next = Field::CountHigh;
                }
                Field::CountHigh => {
                    self.count.d.next =
                        (bit_cast::<11, 8>(self.data.val()) << 8) | self.count.q.val();
                    self.line.d.next = 0.into();
                    self.field.d.next = Field::HeadLow;
                }
                Field::HeadLow => {
                    self.write.next = true;
                    self.field.d.next = Field::HeadHigh;
                }
                Field::HeadHigh => {
                    self.write.next = true;
                    self.address.next = (bit_cast::<15, 8>(self.line.q.val()) << 1) | 0x4001;
                    self.is_last_line.d.next =
                        self.data.val().get_bit(7) || self.line.q.val() == self.last_line.val();
                    self.index.d.next = 0.into();
                    self.field.d.next = Field::Columns;
                }
                Field::Columns => {
                    self.write.next = true;
                    self.address.next = (bit_cast::<15, 8>(self.line.q.val())
                        << self.column_bits.val())
                        | bit_cast::<15, 11>(self.index.q.val());
                    self.index.d.next = self.index.q.val() + 1;
                    if self.is_fourth.val() {
                        self.write_data.next = bit_cast::<8, 6>(self.fourth.q.val());
                    } else {
                        self.fourth.d.next =
                            (self.data.val().get_bits::<6>(2) & 0x30) | (self.fourth.q.val() >> 2);
                    }
                    if self.index.q.val() == self.last_column.val() {
                        self.index.d.next = 0.into();
                        self.field.d.next = Field::Order;
                        if !self.is_last_line.q.val() {
                            self.line.d.next = self.line.q.val() + 1;
                            self.field.d.next = Field::HeadLow;
                        }
                    }
                }
                Field::Order => {
                    self.write.next = true;
                    self.address.next = bit_cast::<15, 11>(self.index.q.val()) | 0x6000;
                    if self.data.val() > self.line.q.val() {
                        self.write_data.next = 0.into();
                    }
                    self.index.d.next = self.index.q.val() + 1;
                    if self.index.q.val() == self.count.q.val() {
                        self.complete.d.next = true;
                        self.field.d.next = Field::CountLow;
                    }
                }
                _ => self.field.d.next = Field::CountLow,
            }
        }

        if self.restart.val() {
            self.fetched.d.next = false;
            self.field.d.next = Field::CountLow;
        }
    }
}
