//! The patent's interface circuit (18): one block for each box of its figure 4.

mod counters;
mod decoders;
mod memory;
mod port;
mod store;
mod watchdog;

use documented::DocumentedFieldsOpt;
use glowcast_spec::Design;
use glowcast_spec::sign::{MatrixParams, pins};
use rust_hdl::prelude::*;

use crate::Gateware;
use crate::parts::narrow;
use crate::top::top_level;
use counters::{RowCounter, StepCrossing};
use decoders::{RowDecoder, SegmentDecoder};
pub(super) use store::PatternStore;
pub(super) use watchdog::Watchdog;

/// A row's number.
pub(super) type Row = Bits<5>;
/// A segment's number.
pub(super) type Segment = Bits<8>;
/// `row << segment_bits | segment`.
pub(super) type Address = Bits<13>;

/// Scans a red and green LED matrix from a frequency-modulated carrier.
///
/// ```text
///               +--------------+
///    carrier -->|              |--> oe_n, row, row_n
///        bus ==>| LedInterface |--> segment, segment_select
///    strobes -->|              |==> column_data, latch
///      pages -->|              |--> ready, shown_page, stalled
///               +--------------+
/// ```
///
/// One row is lit while the carrier is high. When it falls, the next row is loaded into the panel's
/// latches. The carrier reaches `oe_n` through one gate and no flip-flop, so nothing that happens
/// to the picture can move an edge of the light.
///
/// **To write**, wait for `ready`, pulse `data_strobe` with a byte on `bus`, then `address_strobe`
/// with its address. `ready` falls, and rises when the scan has come round to that address.
/// Strobes while it is low are ignored, and so is an address that is not on the panel.
///
/// **Left out:** the port is synchronous to `clock`. A carrier whose low half is shorter than
/// [`MatrixParams::dark_clocks`] lights a row before it is fully loaded.
///
/// ```
/// use glowcast_hdl::Gateware;
/// use glowcast_spec::sign::MatrixParams;
/// use rust_hdl::prelude::*;
///
/// let mut core = MatrixParams::new(32, 8, 12_000_000)?.top();
/// let mut lit_clocks = 0;
/// for edge in 0..2 * 1200 {
///     core.clock.next = (edge % 2 == 1).into();
///     assert!(simulate(&mut core, 100));
///     lit_clocks += edge % 2 * u32::from(!core.oe_n.val());
/// }
/// // With no carrier at all, the watchdog scans the test pattern.
/// assert!(core.stalled.val() && lit_clocks > 400);
/// # Ok::<(), glowcast_spec::ParamError>(())
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct LedInterface {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// A square wave of 55.8 to 144.2 kHz, high to light a row. Asynchronous to `clock`.
    pub carrier: Signal<In, Bit>,
    /// A byte with `data_strobe`; an address, row above segment, with `address_strobe`.
    pub bus: Signal<In, Bits<13>>,
    /// Loads the data register from `bus` at the next clock, if `ready`.
    pub data_strobe: Signal<In, Bit>,
    /// Starts a write to the address on `bus` at the next clock, if `ready`.
    pub address_strobe: Signal<In, Bit>,
    /// The page to write, read with `address_strobe`. Tie it low for one page, as in the patent.
    pub write_page: Signal<In, Bit>,
    /// The page to show, read as each scan starts. Tie it low for one page.
    pub show_page: Signal<In, Bit>,
    /// Low from the clock after `address_strobe` until the write has landed: at most one scan.
    pub ready: Signal<Out, Bit>,
    /// The page that this scan shows.
    pub shown_page: Signal<Out, Bit>,
    /// High while the scan runs from the watchdog's own 100 kHz.
    pub stalled: Signal<Out, Bit>,
    /// Low while a row is lit. Follows `carrier` with no clock in between.
    pub oe_n: Signal<Out, Bit>,
    /// The row that `oe_n` lights, in binary. Changes only in the dark.
    pub row: Signal<Out, Bits<5>>,
    /// One wire a row, low while that row is lit.
    pub row_n: Signal<Out, Bits<32>>,
    /// The latch that `column_data` is for: twice the group of 8 columns, plus 1 for green.
    pub segment: Signal<Out, Bits<8>>,
    /// `segment` decoded, one wire a latch. A clock enable, not a clock: it may glitch.
    pub segment_select: Signal<Out, Bits<32>>,
    /// Eight columns, high for on, the leftmost in bit 7.
    pub column_data: Signal<Out, Bits<8>>,
    /// Rises one clock after `segment` and `column_data` change, and one before they change again.
    pub latch: Signal<Out, Bit>,
    watchdog: Watchdog,
    row_counter: RowCounter,
    crossing: StepCrossing,
    row_decoder: RowDecoder,
    segment_decoder: SegmentDecoder,
    store: PatternStore,
}

impl LedInterface {
    /// The core at power-up, showing its test pattern.
    pub fn new(params: &MatrixParams) -> Self {
        let layout = params.layout();
        Self {
            clock: Signal::default(),
            carrier: Signal::default(),
            bus: narrow(layout.bus_bits()),
            data_strobe: Signal::default(),
            address_strobe: Signal::default(),
            write_page: Signal::default(),
            show_page: Signal::default(),
            ready: Signal::default(),
            shown_page: Signal::default(),
            stalled: Signal::default(),
            oe_n: Signal::default(),
            row: narrow(layout.row_bits()),
            row_n: narrow(params.rows()),
            segment: narrow(layout.segment_bits()),
            segment_select: narrow(params.segments()),
            column_data: Signal::default(),
            latch: Signal::default(),
            watchdog: Watchdog::new(params.clock_hz()),
            row_counter: RowCounter::new(&layout),
            crossing: StepCrossing::new(),
            row_decoder: RowDecoder::new(params),
            segment_decoder: SegmentDecoder::new(params),
            store: PatternStore::new(&layout, params.power_up_sram(), layout.address_bits()),
        }
    }
}

impl Logic for LedInterface {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, watchdog, crossing, store);

        // The carrier's domain.
        self.watchdog.carrier.next = self.carrier.val();
        self.stalled.next = self.watchdog.stalled.val();
        self.oe_n.next = !self.watchdog.lit.val();
        self.row_counter.lit.next = self.watchdog.lit.val();
        self.row_counter.awake.next = self.watchdog.awake.val();
        self.row_counter.rested.next = self.watchdog.rested.val();
        self.row_counter.seen.next = self.crossing.taken.val();
        self.row_decoder.lit.next = self.watchdog.lit.val();
        self.row_decoder.row.next = self.row_counter.row.val();
        self.row_n.next = self.row_decoder.row_n.val();

        // The oscillator's.
        self.store.next_row.next = self.row_counter.row.val();
        self.crossing.toggle.next = self.row_counter.toggle.val();
        self.watchdog.stepped.next = self.crossing.stepped.val();
        self.store.start.next = self.crossing.stepped.val();
        self.store.turn.next = self.row_counter.row.val() == 0;
        self.segment_decoder.segment.next = self.store.segment.val();
        self.row.next = self.store.row.val();
        self.segment.next = self.store.segment.val();
        self.segment_select.next = self.segment_decoder.select.val();
        self.column_data.next = self.store.data.val();
        self.latch.next = self.store.strobe.val();

        self.store.bus.next = self.bus.val();
        self.store.data_strobe.next = self.data_strobe.val();
        self.store.address_strobe.next = self.address_strobe.val();
        self.store.write_page.next = self.write_page.val();
        self.store.show_page.next = self.show_page.val();
        self.ready.next = self.store.ready.val();
        self.shown_page.next = self.store.shown_page.val();
    }
}

top_level!(LedInterface {
    inputs: {
        carrier: pins::CARRIER,
        bus: pins::BUS,
        data_strobe: pins::DATA_STROBE,
        address_strobe: pins::ADDRESS_STROBE,
        write_page: pins::WRITE_PAGE,
        show_page: pins::SHOW_PAGE,
    }
    outputs: {
        ready: pins::READY,
        shown_page: pins::SHOWN_PAGE,
        stalled: pins::STALLED,
        oe_n: pins::OE_N,
        row: pins::ROW,
        row_n: pins::ROW_N,
        segment: pins::SEGMENT,
        segment_select: pins::SEGMENT_SELECT,
        column_data: pins::COLUMN_DATA,
        latch: pins::LATCH,
    }
});

impl Gateware for MatrixParams {
    type Top = LedInterface;

    fn block(&self) -> LedInterface {
        LedInterface::new(self)
    }
}
