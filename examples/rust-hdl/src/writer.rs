//! Draws the bar through the core's parallel port.

use rust_hdl::prelude::*;

/// Writes every byte of the panel in turn, for ever.
#[derive(LogicBlock, Default)]
pub struct BarWriter {
    pub clock: Signal<In, Clock>,
    pub level: Signal<In, Bits<6>>,
    pub ready: Signal<In, Bit>,
    pub bus: Signal<Out, Bits<8>>,
    pub data_strobe: Signal<Out, Bit>,
    pub address_strobe: Signal<Out, Bit>,
    /// Three bits of row, two of the group of 8 columns, and one that is high for green.
    address: DFF<Bits<6>>,
    data_sent: DFF<Bit>,
    row: Signal<Local, Bits<3>>,
    group: Signal<Local, Bits<2>>,
    /// The column after the group's last.
    group_end: Signal<Local, Bits<6>>,
    in_color: Signal<Local, Bit>,
    columns: Signal<Local, Bits<8>>,
}

impl Logic for BarWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, data_sent);
        self.row.next = self.address.q.val().get_bits::<3>(3);
        self.group.next = self.address.q.val().get_bits::<2>(1);
        self.group_end.next = (bit_cast::<6, 2>(self.group.val()) + 1) << 3;
        if self.address.q.val().get_bit(0) {
            self.in_color.next = self.group.val() <= 2;
        } else {
            self.in_color.next = self.group.val() >= 2;
        }

        self.columns.next = 0.into();
        if self.in_color.val() && self.row.val() != 0 && self.row.val() != 7 {
            if self.level.val() >= self.group_end.val() {
                self.columns.next = 0xFF.into();
            } else if self.level.val() + 8 > self.group_end.val() {
                self.columns.next = bits::<8>(0xFF) << (self.group_end.val() - self.level.val());
            }
        }

        // A byte, then its address. The core then holds `ready` low until the write has landed.
        self.data_strobe.next = self.ready.val() && !self.data_sent.q.val();
        self.address_strobe.next = self.data_sent.q.val();
        self.data_sent.d.next = self.data_strobe.val();
        self.bus.next = self.columns.val();
        if self.data_sent.q.val() {
            self.bus.next = bit_cast::<8, 6>(self.address.q.val());
            self.address.d.next = self.address.q.val() + 1;
        }
    }
}
