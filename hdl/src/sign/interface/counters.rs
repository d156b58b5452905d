//! The two counters that make the scan's address, and the crossing between their clocks.

use glowcast_spec::sign::Layout;
use rust_hdl::prelude::*;

use super::{Address, Row, Segment};
use crate::parts::{AsClock, Parameter, PresetDff, Synchronizer, narrow, narrow_dff, parameter};

/// The patent's counter 60. Its clock is the carrier: it steps as the light goes out.
#[derive(LogicBlock, Default)]
pub(super) struct RowCounter {
    pub lit: Signal<In, Bit>,
    /// Keeps an edge at power-up from counting.
    pub enable: Signal<In, Bit>,
    pub row: Signal<Out, Row>,
    /// Changes with every step, so that the oscillator's domain cannot miss one.
    pub toggle: Signal<Out, Bit>,
    dark: AsClock,
    count: DFF<Row>,
    parity: DFF<Bit>,
    last_row: Parameter<5>,
}

impl RowCounter {
    pub fn new(layout: &Layout) -> Self {
        Self {
            row: narrow(layout.row_bits()),
            count: narrow_dff(layout.row_bits()),
            last_row: parameter(layout.rows() - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.dark.level.next = !self.lit.val();
        self.count.clock.next = self.dark.clock.val();
        self.parity.clock.next = self.dark.clock.val();
        self.row.next = self.count.q.val();
        self.toggle.next = self.parity.q.val();

        self.parity.d.next = self.parity.q.val() ^ self.enable.val();
        // Not `==`: a runt pulse on the carrier can leave any value here.
        if !self.enable.val() || self.count.q.val() >= self.last_row.val() {
            self.count.d.next = 0.into();
        } else {
            self.count.d.next = self.count.q.val() + 1;
        }
    }
}

/// The patent's counter 68. After each step of the row counter it visits every segment for two
/// clocks: one to read the SRAM, and one in which that address may be written.
///
/// Only `carrier_toggle` is synchronized. By the time it is through, `carrier_row` has been steady
/// for over a clock, and is copied whole.
#[derive(LogicBlock, Default)]
pub(super) struct SegmentCounter {
    pub clock: Signal<In, Clock>,
    pub carrier_row: Signal<In, Row>,
    pub carrier_toggle: Signal<In, Bit>,
    /// The next cycle reads the first segment of row 0.
    pub scan_starts: Signal<Out, Bit>,
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    pub address: Signal<Out, Address>,
    pub read_slot: Signal<Out, Bit>,
    pub write_slot: Signal<Out, Bit>,
    toggle: Synchronizer,
    /// Differs from `toggle` at power-up, which loads row 0.
    toggle_seen: PresetDff<Bit>,
    row_copy: DFF<Row>,
    count: DFF<Segment>,
    reading: DFF<Bit>,
    writing: DFF<Bit>,
    row_starts: Signal<Local, Bit>,
    last_segment: Parameter<8>,
    segment_bits: Parameter<4>,
}

impl SegmentCounter {
    pub fn new(layout: &Layout) -> Self {
        Self {
            carrier_row: narrow(layout.row_bits()),
            row: narrow(layout.row_bits()),
            segment: narrow(layout.segment_bits()),
            address: narrow(layout.address_bits()),
            toggle_seen: PresetDff::new(true),
            row_copy: narrow_dff(layout.row_bits()),
            count: narrow_dff(layout.segment_bits()),
            last_segment: parameter(layout.segments() - 1),
            segment_bits: parameter(layout.segment_bits()),
            ..Self::default()
        }
    }
}

impl Logic for SegmentCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, toggle_seen, row_copy, count, reading, writing);
        clock!(self, clock, toggle);
        self.toggle.raw.next = self.carrier_toggle.val();
        self.toggle_seen.d.next = self.toggle.level.val();
        self.row_starts.next = self.toggle.level.val() != self.toggle_seen.q.val();
        self.scan_starts.next = self.row_starts.val() && self.carrier_row.val() == 0;

        self.reading.d.next = false;
        self.writing.d.next = self.reading.q.val() && !self.row_starts.val();
        if self.row_starts.val() {
            self.row_copy.d.next = self.carrier_row.val();
            self.count.d.next = 0.into();
            self.reading.d.next = true;
        } else if self.writing.q.val() && self.count.q.val() != self.last_segment.val() {
            self.count.d.next = self.count.q.val() + 1;
            self.reading.d.next = true;
        }

        self.row.next = self.row_copy.q.val();
        self.segment.next = self.count.q.val();
        self.address.next = (bit_cast::<13, 5>(self.row_copy.q.val()) << self.segment_bits.val())
            | bit_cast::<13, 8>(self.count.q.val());
        self.read_slot.next = self.reading.q.val();
        self.write_slot.next = self.writing.q.val();
    }
}
