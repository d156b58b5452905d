//! Where the picture lives.

use glowcast_spec::sign::Layout;
use rust_hdl::prelude::*;

use super::Address;
use crate::parts::{Parameter, Ram, narrow, parameter};

/// The patent's pattern memory 72.
///
/// The second page is ours: a picture is written out of sight, and shown from the start of a scan.
#[derive(LogicBlock, Default)]
pub(super) struct PatternSram {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Address>,
    /// Never in the same cycle as /WE.
    pub read: Signal<In, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<Out, Bits<8>>,
    pub we_n: Signal<In, Bit>,
    pub write_page: Signal<In, Bit>,
    pub write_address: Signal<In, Address>,
    pub write_data: Signal<In, Bits<8>>,
    /// Takes `show_page`.
    pub turn: Signal<In, Bit>,
    pub show_page: Signal<In, Bit>,
    pub shown_page: Signal<Out, Bit>,
    page: DFF<Bit>,
    ram: Ram<8, 14>,
    address_bits: Parameter<4>,
}

impl PatternSram {
    pub fn new(layout: &Layout, contents: Vec<u8>) -> Self {
        Self {
            address: narrow(layout.address_bits()),
            write_address: narrow(layout.address_bits()),
            ram: Ram::new(contents.into_iter().map(u32::from)),
            address_bits: parameter(layout.address_bits()),
            ..Self::default()
        }
    }
}

impl Logic for PatternSram {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, page);
        clock!(self, clock, ram);
        if self.turn.val() {
            self.page.d.next = self.show_page.val();
        }
        self.shown_page.next = self.page.q.val();

        self.ram.read.next = self.read.val();
        self.ram.read_address.next = (bit_cast::<14, 1>(self.page.q.val().into())
            << self.address_bits.val())
            | bit_cast::<14, 13>(self.address.val());
        self.data.next = self.ram.read_data.val();

        self.ram.write.next = !self.we_n.val();
        self.ram.write_address.next = (bit_cast::<14, 1>(self.write_page.val().into())
            << self.address_bits.val())
            | bit_cast::<14, 13>(self.write_address.val());
        self.ram.write_data.next = self.write_data.val();
    }
}
