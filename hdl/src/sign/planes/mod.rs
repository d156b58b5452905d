//! Full color: plays the plans of `glowcast_spec::sign::plan`.

mod budget;
mod pages;
mod reader;
mod weigher;
mod writer;

use glowcast_spec::Design;
use glowcast_spec::sign::plan::{ENTRY_BITS, HEADS_AT, ORDER_AT, PAGE_BITS, WEIGHT_BITS};
use glowcast_spec::sign::{Modulator, Panel, SignParams, pins};
use rust_hdl::prelude::*;

use super::fine::Slots;
use super::hub::HubDriver;
use super::interface::Row;
use super::shutter::Shutter;
use crate::parts::{Parameter, narrow, parameter};
use budget::RowBudget;
use pages::Pages;
use reader::LineReader;
use weigher::Weigher;
use writer::PlanWriter;

/// The length of a flash, in 1024ths of half the carrier's mean period.
type Weight = Bits<10>;
/// A place in a plan's order.
type Entry = Bits<11>;
/// An address in a page.
type Place = Bits<15>;

const _: () = assert!(WEIGHT_BITS == 10 && ENTRY_BITS == 11 && PAGE_BITS == 15);
const _: () = assert!(HEADS_AT == 0x4000 && ORDER_AT == 0x6000);

/// Flashes the lines of a plan in its order, round after round, while the next plan is written.
///
/// ```text
/// bytes -> writer -> pages -> reader -+-columns-> HUB driver ==> panel
///                                     +-weight--> budget -> weigher -> shutter -> oe_n
/// ```
///
/// The PC has done the thinking: gamma, bit planes, their lengths and their order. Whatever it
/// sends, the rows do not ghost, none overheats, and each flash starts with the carrier.
#[derive(LogicBlock, Default)]
pub(super) struct PlanPlayer {
    pub clock: Signal<In, Clock>,
    pub carrier: Signal<In, Bit>,
    /// With `fine`, as `carrier` rises: the slots by which the flash is to start late.
    pub lead: Signal<In, Bits<4>>,
    /// In percent.
    pub brightness: Signal<In, Bits<7>>,
    /// The next byte starts a plan.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// In the cycle after `read`.
    pub data: Signal<In, Bits<8>>,
    pub oe_n: Signal<Out, Bit>,
    /// With `fine`: the slots to light, if `oe_n` lets them.
    pub light: Signal<Out, Slots>,
    pub colors: Signal<Out, Bits<6>>,
    pub address: Signal<Out, Row>,
    /// High in the last clock of each column.
    pub shift_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    writer: PlanWriter,
    pages: Pages,
    reader: LineReader,
    hub: HubDriver,
    budget: RowBudget,
    weigher: Weigher,
    shutter: Shutter,
    /// The level of `oe_n` in the dark.
    dark: Parameter<1>,
}

impl PlanPlayer {
    pub fn new(params: &SignParams) -> Self {
        let Panel::Hub(hub) = params.panel() else { unreachable!("depth 8 needs HUB75") };
        let is_fine = params.modulator() == Modulator::Fine;
        Self {
            lead: narrow(4 * u32::from(is_fine)),
            light: narrow(10 * u32::from(is_fine)),
            address: narrow(hub.address_bits()),
            writer: PlanWriter::new(params),
            pages: Pages::new(params),
            reader: LineReader::new(params),
            hub: HubDriver::new(hub, params.hold_periods()),
            budget: RowBudget::new(&params.layout()),
            weigher: Weigher::new(params),
            shutter: Shutter::new(params),
            dark: parameter(pins::OE_N.get(params.pinout().rest_high)),
            ..Self::default()
        }
    }
}

impl Logic for PlanPlayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, writer, pages, reader, hub, budget, weigher, shutter);
        self.writer.restart.next = self.restart.val();
        self.writer.empty.next = self.empty.val();
        self.writer.data.next = self.data.val();
        self.read.next = self.writer.read.val();
        self.writer.taken.next = self.reader.takes.val();
        self.reader.offered.next = self.writer.whole.val();
        self.reader.offered_last.next = self.writer.last_entry.val();

        self.pages.write.next = self.writer.write.val();
        self.pages.write_address.next = self.writer.address.val();
        self.pages.write_data.next = self.writer.write_data.val();
        self.pages.turn.next = self.reader.takes.val();
        self.pages.read_address.next = self.reader.address.val();
        self.reader.has_plan.next = self.pages.has_plan.val();
        self.reader.stored.next = self.pages.read_data.val();

        self.reader.start.next = self.hub.start.val();
        self.hub.darkens.next = self.shutter.darkens.val();
        self.hub.spent.next = self.shutter.spent.val();
        self.hub.rests.next = self.shutter.rests.val();
        self.hub.row.next = self.reader.row.val();
        self.hub.page.next = false;
        self.hub.segment.next = self.reader.column.val();
        self.hub.data.next = bit_cast::<8, 6>(self.reader.leds.val());
        self.hub.strobe.next = self.reader.strobe.val();
        self.colors.next = self.hub.colors.val().get_bits::<6>(0);
        self.address.next = self.hub.address.val();
        self.shift_clock.next = self.hub.shift_clock.val();
        self.latch.next = self.hub.latch.val();

        self.budget.charge.next = self.reader.has_head.val();
        self.budget.row.next = self.reader.row.val();
        self.budget.weight.next = self.reader.weight.val();
        self.weigher.offered.next = self.budget.granted.val();
        self.weigher.turns.next = self.hub.turns.val();
        self.weigher.darkens.next = self.shutter.darkens.val();
        self.weigher.unit.next = self.shutter.unit.val();

        self.shutter.carrier.next = self.carrier.val();
        self.shutter.lead.next = self.lead.val();
        self.shutter.brightness.next = self.brightness.val();
        self.shutter.scans.next = self.reader.dither.val();
        self.shutter.add.next = self.weigher.add.val();
        self.shutter.amount.next = self.weigher.amount.val();
        self.shutter.several.next = false;
        self.shutter.all.next = false;
        self.light.next = self.shutter.light.val();
        self.oe_n.next = (self.shutter.lit.val() && self.hub.loaded.val()) ^ self.dark.val().any();
    }
}
