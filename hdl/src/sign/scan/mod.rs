//! The sign's scan, which puts light in every period of the carrier.

mod rows;

use glowcast_spec::Design;
use glowcast_spec::sign::{Modulator, SignParams, pins};
use rust_hdl::prelude::*;

use super::fine::Slots;
use super::hub::HubDriver;
use super::interface::{Address, PatternStore, Row, Segment};
use super::shutter::Shutter;
use crate::parts::{Optional, Parameter, narrow, parameter};
use rows::LitRows;

/// Scans only the rows that have an LED on, in flashes as much shorter as there are fewer of them.
///
/// ```text
/// carrier --> shutter ---------------------------------> oe_n
///              |   ^ a pulse for each lit row
///      darkens |   |
///              +-> lit rows --next row--> store ==> panel, or HUB driver ==> panel
///                      ^-------writes-------+
/// ```
///
/// It has the parallel port of [`LedInterface`](super::LedInterface), and the same store. But the
/// scan never reaches a blank row, so the comparator matches a write's segment alone. Write only
/// the page that is neither shown nor about to be, and each row's first segment first.
#[derive(LogicBlock, Default)]
pub(super) struct Scan {
    pub clock: Signal<In, Clock>,
    /// Asynchronous only if it is external.
    pub carrier: Signal<In, Bit>,
    /// With `fine`, as `carrier` rises: the slots by which the flash is to start late.
    pub lead: Signal<In, Bits<4>>,
    /// In percent.
    pub brightness: Signal<In, Bits<7>>,
    pub bus: Signal<In, Address>,
    pub data_strobe: Signal<In, Bit>,
    pub address_strobe: Signal<In, Bit>,
    pub write_page: Signal<In, Bit>,
    pub show_page: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    /// The page that the next flash lights.
    pub shown_page: Signal<Out, Bit>,
    pub oe_n: Signal<Out, Bit>,
    /// With `fine`: the slots to light, if `oe_n` lets them.
    pub light: Signal<Out, Slots>,
    /// The row that `oe_n` lights, or a HUB panel's address pins.
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    /// A matrix's eight columns, or a HUB panel's six color pins.
    pub data: Signal<Out, Bits<8>>,
    /// High in the second of each segment's two clocks.
    pub strobe: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    shutter: Shutter,
    rows: LitRows,
    store: PatternStore,
    hub: Optional<HubDriver>,
    start: Signal<Local, Bit>,
    loaded: Signal<Local, Bit>,
    /// The level of `oe_n` in the dark.
    dark: Parameter<1>,
}

impl Scan {
    pub fn new(params: &SignParams) -> Self {
        let (layout, is_fine) = (params.layout(), params.modulator() == Modulator::Fine);
        let hub = params.hub_panel();
        Self {
            lead: narrow(4 * u32::from(is_fine)),
            light: narrow(10 * u32::from(is_fine)),
            bus: narrow(layout.bus_bits()),
            row: narrow(hub.map_or(layout.row_bits(), |hub| hub.address_bits())),
            segment: narrow(layout.segment_bits()),
            shutter: Shutter::new(params),
            rows: LitRows::new(params),
            store: PatternStore::new(&layout, params.power_up_sram(), layout.segment_bits()),
            hub: Optional::new(hub.map(|hub| HubDriver::new(&hub, params.hold_periods()))),
            dark: parameter(pins::OE_N.get(params.pinout().rest_high)),
            ..Self::default()
        }
    }
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shutter, rows, store);
        self.store.bus.next = self.bus.val();
        self.store.data_strobe.next = self.data_strobe.val();
        self.store.address_strobe.next = self.address_strobe.val();
        self.store.write_page.next = self.write_page.val();
        self.ready.next = self.store.ready.val();
        self.rows.lands.next = self.store.lands.val();
        self.rows.landing_page.next = self.store.landing_page.val();
        self.rows.landing_address.next = self.store.landing_address.val();
        self.rows.landing_byte.next = self.store.landing_byte.val();

        // A matrix loads a row in each dark half. On a HUB panel, its driver decides.
        self.start.next = self.shutter.darkens.val();
        self.loaded.next = true;
        self.shown_page.next = self.store.shown_page.val();
        self.row.next = self.store.row.val();
        self.segment.next = self.store.segment.val();
        self.data.next = self.store.data.val();
        self.strobe.next = self.store.strobe.val();
        self.latch.next = self.store.strobe.val();
        for i in 0..self.hub.count() {
            self.hub[i].clock.next = self.clock.val();
            self.hub[i].darkens.next = self.shutter.darkens.val();
            self.hub[i].spent.next = self.shutter.spent.val();
            self.hub[i].rests.next = self.shutter.rests.val();
            self.hub[i].row.next = self.store.row.val();
            self.hub[i].page.next = self.store.shown_page.val();
            self.hub[i].segment.next = self.store.segment.val();
            self.hub[i].data.next = self.store.data.val();
            self.hub[i].strobe.next = self.store.strobe.val();
            self.start.next = self.hub[i].start.val();
            self.loaded.next = self.hub[i].loaded.val();
            self.shown_page.next = self.hub[i].shown_page.val();
            self.row.next = self.hub[i].address.val();
            self.data.next = self.hub[i].colors.val();
            self.strobe.next = self.hub[i].shift_clock.val();
            self.latch.next = self.hub[i].latch.val();
        }

        self.rows.show_page.next = self.show_page.val();
        self.rows.take.next = self.start.val();
        self.store.start.next = self.start.val();
        self.store.turn.next = true;
        self.store.next_row.next = self.rows.next_row.val();
        self.store.show_page.next = self.rows.next_page.val();

        self.rows.count.next = self.shutter.darkens.val();
        self.rows.counted_page.next = self.shown_page.val();
        self.shutter.carrier.next = self.carrier.val();
        self.shutter.lead.next = self.lead.val();
        self.shutter.brightness.next = self.brightness.val();
        self.shutter.scans.next = self.rows.scans.val();
        self.shutter.add.next = self.rows.add.val();
        self.shutter.amount.next = self.shutter.unit.val();
        self.shutter.several.next = self.rows.several.val();
        self.shutter.all.next = self.rows.all.val();
        self.light.next = self.shutter.light.val();
        self.oe_n.next = (self.shutter.lit.val() && self.loaded.val()) ^ self.dark.val().any();
    }
}
