//! The picture's way in from the parallel port, and out to the panel.

use glowcast_spec::sign::Layout;
use rust_hdl::prelude::*;

use super::counters::SegmentCounter;
use super::memory::PatternSram;
use super::port::{AddressComparator, DataRegister, ParallelPort, StatusFlipFlop};
use super::{Address, Row, Segment};
use crate::parts::{Parameter, narrow, narrow_dff, parameter};

/// Reads out one row of the SRAM for each `start`, and lands a waiting write as it
/// passes. The parallel port and the pages are [`LedInterface`](super::LedInterface)'s.
#[derive(LogicBlock, Default)]
pub(in crate::sign) struct PatternStore {
    pub clock: Signal<In, Clock>,
    pub bus: Signal<In, Address>,
    pub data_strobe: Signal<In, Bit>,
    pub address_strobe: Signal<In, Bit>,
    pub write_page: Signal<In, Bit>,
    pub show_page: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub shown_page: Signal<Out, Bit>,
    /// Takes `next_row`.
    pub start: Signal<In, Bit>,
    pub next_row: Signal<In, Row>,
    /// With `start`: takes `show_page`.
    pub turn: Signal<In, Bit>,
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    pub data: Signal<Out, Bits<8>>,
    /// High in the second of each segment's two clocks.
    pub strobe: Signal<Out, Bit>,
    /// The next clock writes `landing_byte` to `landing_address` of `landing_page`.
    pub lands: Signal<Out, Bit>,
    pub landing_page: Signal<Out, Bit>,
    pub landing_address: Signal<Out, Address>,
    pub landing_byte: Signal<Out, Bits<8>>,
    segment_counter: SegmentCounter,
    port: ParallelPort,
    data_register: DataRegister,
    comparator: AddressComparator,
    status: StatusFlipFlop,
    sram: PatternSram,
    /// The patent's buffer 76: delays the selects to meet the data from the SRAM.
    segment_buffer: DFF<Segment>,
    latch_buffer: DFF<Bit>,
    /// The bits of an address that the comparator gets.
    compared: Parameter<13>,
}

impl PatternStore {
    /// `sram` is both pages at power-up. A write waits until the scan matches the low
    /// `compared_bits` of its address, and brings the rest itself.
    pub fn new(layout: &Layout, sram: Vec<u8>, compared_bits: u32) -> Self {
        Self {
            bus: narrow(layout.bus_bits()),
            next_row: narrow(layout.row_bits()),
            row: narrow(layout.row_bits()),
            segment: narrow(layout.segment_bits()),
            segment_counter: SegmentCounter::new(layout),
            port: ParallelPort::new(layout),
            comparator: AddressComparator::new(compared_bits),
            compared: parameter((1u32 << compared_bits) - 1),
            landing_address: narrow(layout.address_bits()),
            status: StatusFlipFlop::new(),
            sram: PatternSram::new(layout, sram),
            segment_buffer: narrow_dff(layout.segment_bits()),
            ..Self::default()
        }
    }
}

impl Logic for PatternStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, segment_buffer, latch_buffer);
        clock!(self, clock, segment_counter, port, data_register, status, sram);

        // Reading a row.
        self.segment_counter.next_row.next = self.next_row.val();
        self.segment_counter.start.next = self.start.val();
        self.sram.address.next = self.segment_counter.address.val();
        self.sram.read.next = self.segment_counter.read_slot.val();
        self.sram.turn.next = self.start.val() && self.turn.val();
        self.sram.show_page.next = self.show_page.val();
        self.shown_page.next = self.sram.shown_page.val();
        self.segment_buffer.d.next = self.segment_counter.segment.val();
        self.latch_buffer.d.next = self.segment_counter.write_slot.val();
        self.row.next = self.segment_counter.row.val();
        self.segment.next = self.segment_buffer.q.val();
        self.data.next = self.sram.data.val();
        self.strobe.next = self.latch_buffer.q.val();

        // Writing.
        self.port.bus.next = self.bus.val();
        self.port.data_strobe.next = self.data_strobe.val();
        self.port.address_strobe.next = self.address_strobe.val();
        self.port.write_page.next = self.write_page.val();
        self.port.ready.next = self.status.ready.val();
        self.data_register.bus.next = self.bus.val().get_bits::<8>(0);
        self.data_register.load.next = self.port.takes_data.val();
        self.comparator.wanted.next = self.port.address.val() & self.compared.val();
        self.comparator.scanned.next = self.segment_counter.address.val() & self.compared.val();
        self.comparator.enable.next =
            self.segment_counter.write_slot.val() && !self.status.ready.val();
        self.sram.we_n.next = self.comparator.we_n.val();
        self.lands.next = !self.comparator.we_n.val();
        self.landing_page.next = self.port.page.val();
        self.landing_address.next = (self.segment_counter.address.val() & self.compared.val())
            | (self.port.address.val() & !self.compared.val());
        self.landing_byte.next = self.data_register.data.val();
        self.sram.write_page.next = self.landing_page.val();
        self.sram.write_address.next = self.landing_address.val();
        self.sram.write_data.next = self.landing_byte.val();
        self.status.clear.next = self.port.takes_address.val();
        self.status.preset_n.next = self.comparator.we_n.val();
        self.ready.next = self.status.ready.val();
    }
}
