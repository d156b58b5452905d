//! The path of a write: it waits in registers until the scan reaches its address.

use glowcast_spec::sign::Layout;
use rust_hdl::prelude::*;

use super::Address;
use crate::parts::{Parameter, PresetDff, narrow, narrow_dff, parameter};

/// The patent's parallel interface 64: tells data from addresses on the one bus, and holds the
/// address.
#[derive(LogicBlock, Default)]
pub(super) struct ParallelPort {
    pub clock: Signal<In, Clock>,
    pub bus: Signal<In, Address>,
    pub data_strobe: Signal<In, Bit>,
    pub address_strobe: Signal<In, Bit>,
    pub write_page: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub takes_data: Signal<Out, Bit>,
    pub takes_address: Signal<Out, Bit>,
    pub address: Signal<Out, Address>,
    pub page: Signal<Out, Bit>,
    held_address: DFF<Address>,
    held_page: DFF<Bit>,
    /// The scan never reaches any other address, so a write there would hang the port.
    on_panel: Signal<Local, Bit>,
    last_address: Parameter<13>,
    last_segment: Parameter<13>,
    segment_mask: Parameter<13>,
}

impl ParallelPort {
    pub fn new(layout: &Layout) -> Self {
        Self {
            bus: narrow(layout.bus_bits()),
            address: narrow(layout.address_bits()),
            held_address: narrow_dff(layout.address_bits()),
            last_address: parameter((layout.rows() << layout.segment_bits()) - 1),
            last_segment: parameter(layout.segments() - 1),
            segment_mask: parameter((1u32 << layout.segment_bits()) - 1),
            ..Self::default()
        }
    }
}

impl Logic for ParallelPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held_address, held_page);
        self.on_panel.next = self.bus.val() <= self.last_address.val()
            && (self.bus.val() & self.segment_mask.val()) <= self.last_segment.val();
        self.takes_data.next = self.ready.val() && self.data_strobe.val();
        self.takes_address.next =
            self.ready.val() && self.address_strobe.val() && self.on_panel.val();
        if self.takes_address.val() {
            self.held_address.d.next = self.bus.val();
            self.held_page.d.next = self.write_page.val();
        }
        self.address.next = self.held_address.q.val();
        self.page.next = self.held_page.q.val();
    }
}

/// The patent's register 70, which keeps a byte off the SRAM's pins until its time.
#[derive(LogicBlock, Default)]
pub(super) struct DataRegister {
    pub clock: Signal<In, Clock>,
    pub bus: Signal<In, Bits<8>>,
    pub load: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    held: DFF<Bits<8>>,
}

impl Logic for DataRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        if self.load.val() {
            self.held.d.next = self.bus.val();
        }
        self.data.next = self.held.q.val();
    }
}

/// The patent's comparator 78: pulls /WE when the PC's address is the one being scanned.
#[derive(LogicBlock, Default)]
pub(super) struct AddressComparator {
    pub wanted: Signal<In, Address>,
    pub scanned: Signal<In, Address>,
    /// A write is waiting and this is a write slot, which comes only in the dark.
    pub enable: Signal<In, Bit>,
    pub we_n: Signal<Out, Bit>,
}

impl AddressComparator {
    pub fn new(bits: u32) -> Self {
        Self { wanted: narrow(bits), scanned: narrow(bits), ..Self::default() }
    }
}

impl Logic for AddressComparator {
    #[hdl_gen]
    fn update(&mut self) {
        self.we_n.next = !(self.enable.val() && self.wanted.val() == self.scanned.val());
    }
}

/// The patent's status indicator 66: cleared by an address, preset by /WE.
#[derive(LogicBlock, Default)]
pub(super) struct StatusFlipFlop {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub preset_n: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    state: PresetDff<Bit>,
}

impl StatusFlipFlop {
    pub fn new() -> Self {
        Self { state: PresetDff::new(true), ..Self::default() }
    }
}

impl Logic for StatusFlipFlop {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        if self.clear.val() {
            self.state.d.next = false;
        } else if !self.preset_n.val() {
            self.state.d.next = true;
        }
        self.ready.next = self.state.q.val();
    }
}
