//! Keeps any plan from burning a row.

use glowcast_spec::sign::Layout;
use glowcast_spec::sign::plan::DEBT_BITS;
use rust_hdl::prelude::*;

use super::Weight;
use crate::parts::{Parameter, Ram, narrow, narrow_dff, parameter};
use crate::sign::interface::Row;

const _: () = assert!(DEBT_BITS == 14);

/// Charges each line's weight to its row, and forgives one row in turn the greatest weight. So a
/// row gets no more light than an even scan of the longest flashes would give it, and a line that
/// its row cannot afford stays dark.
#[derive(LogicBlock, Default)]
pub(super) struct RowBudget {
    pub clock: Signal<In, Clock>,
    /// At most every fourth cycle. `row` and `weight` stand for it and the next.
    pub charge: Signal<In, Bit>,
    pub row: Signal<In, Row>,
    pub weight: Signal<In, Weight>,
    /// From the second cycle after `charge`: the weight, or 0.
    pub granted: Signal<Out, Weight>,
    debts: Ram<14, 5>,
    /// One bit for each of the cycles after `charge`.
    step: DFF<Bits<3>>,
    forgiven: DFF<Row>,
    allowed: DFF<Weight>,
    owed: Signal<Local, Bits<15>>,
    last_row: Parameter<5>,
}

impl RowBudget {
    pub fn new(layout: &Layout) -> Self {
        Self {
            row: narrow(layout.row_bits()),
            debts: Ram::new(vec![0; 1 << layout.row_bits()]),
            forgiven: narrow_dff(layout.row_bits()),
            last_row: parameter(layout.rows() - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowBudget {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, forgiven, allowed);
        clock!(self, clock, debts);
        self.step.d.next = (self.step.q.val() << 1) | bit_cast::<3, 1>(self.charge.val().into());
        self.granted.next = self.allowed.q.val();
        self.debts.read.next = self.charge.val() || self.step.q.val().get_bit(1);
        self.debts.read_address.next = self.forgiven.q.val();
        if self.charge.val() {
            self.debts.read_address.next = self.row.val();
        }

        self.owed.next =
            bit_cast::<15, 14>(self.debts.read_data.val()) + bit_cast::<15, 10>(self.weight.val());
        if self.step.q.val().get_bit(0) {
            self.debts.write.next = !self.owed.val().get_bit(14);
            self.debts.write_address.next = self.row.val();
            self.debts.write_data.next = self.owed.val().get_bits::<14>(0);
            self.allowed.d.next = self.weight.val();
            if self.owed.val().get_bit(14) {
                self.allowed.d.next = 0.into();
            }
        } else {
            self.debts.write.next = self.step.q.val().get_bit(2);
            self.debts.write_address.next = self.forgiven.q.val();
            self.debts.write_data.next = 0.into();
            if self.debts.read_data.val().get_bits::<4>(10).any() {
                self.debts.write_data.next = self.debts.read_data.val() - 0x400;
            }
        }
        if self.step.q.val().get_bit(2) && self.forgiven.q.val() == self.last_row.val() {
            self.forgiven.d.next = 0.into();
        } else if self.step.q.val().get_bit(2) {
            self.forgiven.d.next = self.forgiven.q.val() + 1;
        }
    }
}
