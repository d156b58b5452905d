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
    pub awake: Signal<In, Bit>,
    /// It steps only while this is high, and only once: until `seen` has followed `toggle`. So the
    /// ringing of an edge counts for nothing.
    pub rested: Signal<In, Bit>,
    pub seen: Signal<In, Bit>,
    pub row: Signal<Out, Row>,
    /// Changes with every step, so that the oscillator's domain cannot miss one.
    pub toggle: Signal<Out, Bit>,
    dark: AsClock,
    count: DFF<Row>,
    parity: DFF<Bit>,
    steps: Signal<Local, Bit>,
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

        self.steps.next =
            self.awake.val() && self.rested.val() && self.parity.q.val() == self.seen.val();
        self.parity.d.next = self.parity.q.val() ^ self.steps.val();
        // Not `==`: a runt pulse on the carrier can leave any value here.
        if !self.awake.val() || (self.steps.val() && self.count.q.val() >= self.last_row.val()) {
            self.count.d.next = 0.into();
        } else {
            self.count.d.next = self.count.q.val() + bit_cast::<5, 1>(self.steps.val().into());
        }
    }
}

/// Brings each step of the row counter into the oscillator's domain.
///
/// Only `toggle` is synchronized. By the time it is through, the row has been steady for over a
/// clock, and can be copied whole.
#[derive(LogicBlock, Default)]
pub(super) struct StepCrossing {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub toggle: Signal<In, Bit>,
    /// One cycle for each change of `toggle`, and one at power-up, which loads row 0.
    pub stepped: Signal<Out, Bit>,
    /// `toggle` as of the last of those.
    pub taken: Signal<Out, Bit>,
    sampled: Synchronizer,
    seen: PresetDff<Bit>,
}

impl StepCrossing {
    pub fn new() -> Self {
        Self { seen: PresetDff::new(true), ..Self::default() }
    }
}

impl Logic for StepCrossing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, seen);
        clock!(self, clock, sampled);
        self.sampled.raw.next = self.toggle.val();
        self.seen.d.next = self.sampled.level.val();
        self.taken.next = self.seen.q.val();
        self.stepped.next = self.sampled.level.val() != self.seen.q.val();
    }
}

/// The patent's counter 68. For each row it visits every segment for two clocks: one to read the
/// SRAM, and one in which that address may be written.
#[derive(LogicBlock, Default)]
pub(super) struct SegmentCounter {
    pub clock: Signal<In, Clock>,
    /// Takes `next_row`. The next cycle reads its first segment.
    pub start: Signal<In, Bit>,
    pub next_row: Signal<In, Row>,
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    pub address: Signal<Out, Address>,
    pub read_slot: Signal<Out, Bit>,
    pub write_slot: Signal<Out, Bit>,
    row_copy: DFF<Row>,
    count: DFF<Segment>,
    reading: DFF<Bit>,
    writing: DFF<Bit>,
    last_segment: Parameter<8>,
    segment_bits: Parameter<4>,
}

impl SegmentCounter {
    pub fn new(layout: &Layout) -> Self {
        Self {
            next_row: narrow(layout.row_bits()),
            row: narrow(layout.row_bits()),
            segment: narrow(layout.segment_bits()),
            address: narrow(layout.address_bits()),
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
        dff_setup!(self, clock, row_copy, count, reading, writing);
        self.reading.d.next = false;
        self.writing.d.next = self.reading.q.val() && !self.start.val();
        if self.start.val() {
            self.row_copy.d.next = self.next_row.val();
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
