//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::sign::{Modulator, Panel, SignParams, pins};
use rust_hdl::prelude::*;

use super::fine::Slots;
use super::interface::{Row, Segment};
use super::picture_writer::PictureWriter;
use super::planes::PlanPlayer;
use super::scan::Scan;
use crate::parts::{Optional, Parameter, narrow, parameter};
use crate::top::port;

/// The scan and the writer that feeds its parallel port, or at depth 8 the player of plans. The ports
/// of the other kind of panel have no width.
#[derive(LogicBlock)]
pub(crate) struct Display {
    pub clock: Signal<In, Clock>,
    /// Asynchronous only if it is external.
    pub carrier: Signal<In, Bit>,
    /// With `fine`, as `carrier` rises: the slots by which the flash is to start late.
    pub lead: Signal<In, Bits<4>>,
    /// In percent.
    pub brightness: Signal<In, Bits<7>>,
    /// The next byte starts a picture.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<In, Bits<8>>,
    pub oe_n: Signal<Out, Bit>,
    /// With `fine`: the slots to light, if `oe_n` lets them.
    pub light: Signal<Out, Slots>,
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    pub column_data: Signal<Out, Bits<8>>,
    pub latch: Signal<Out, Bit>,
    pub colors: Signal<Out, Bits<6>>,
    pub address: Signal<Out, Row>,
    pub shift_clock: Signal<Out, Bit>,
    writer: Optional<PictureWriter>,
    scan: Optional<Scan>,
    player: Optional<PlanPlayer>,
    is_hub: Parameter<1>,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let is_hub = matches!(params.panel(), Panel::Hub(_));
        let is_fine = params.modulator() == Modulator::Fine;
        let scans = !params.plays_plans();
        Self {
            clock: Signal::default(),
            carrier: Signal::default(),
            lead: narrow(4 * u32::from(is_fine)),
            light: narrow(10 * u32::from(is_fine)),
            restart: Signal::default(),
            empty: Signal::default(),
            read: Signal::default(),
            data: Signal::default(),
            oe_n: Signal::default(),
            row: port(params, pins::ROW),
            segment: port(params, pins::SEGMENT),
            column_data: port(params, pins::COLUMN_DATA),
            latch: Signal::default(),
            colors: narrow(6 * u32::from(is_hub)),
            address: port(params, pins::ADDRESS),
            shift_clock: port(params, pins::SHIFT_CLOCK),
            writer: Optional::new(scans.then(|| PictureWriter::new(&params.layout()))),
            scan: Optional::new(scans.then(|| Scan::new(params))),
            player: Optional::new(params.plays_plans().then(|| PlanPlayer::new(params))),
            is_hub: parameter(is_hub),
            brightness: Signal::default(),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = 0.into();
        self.segment.next = 0.into();
        self.column_data.next = 0.into();
        self.colors.next = 0.into();
        self.address.next = 0.into();
        self.shift_clock.next = false;
        for i in 0..self.scan.count() {
            self.writer[i].clock.next = self.clock.val();
            self.scan[i].clock.next = self.clock.val();
            self.writer[i].restart.next = self.restart.val();
            self.writer[i].empty.next = self.empty.val();
            self.writer[i].data.next = self.data.val();
            self.read.next = self.writer[i].read.val();

            self.writer[i].ready.next = self.scan[i].ready.val();
            self.writer[i].shown_page.next = self.scan[i].shown_page.val();
            self.scan[i].bus.next = self.writer[i].bus.val();
            self.scan[i].data_strobe.next = self.writer[i].data_strobe.val();
            self.scan[i].address_strobe.next = self.writer[i].address_strobe.val();
            self.scan[i].write_page.next = self.writer[i].write_page.val();
            self.scan[i].show_page.next = self.writer[i].show_page.val();

            self.scan[i].carrier.next = self.carrier.val();
            self.scan[i].lead.next = self.lead.val();
            self.scan[i].brightness.next = self.brightness.val();
            self.oe_n.next = self.scan[i].oe_n.val();
            self.light.next = self.scan[i].light.val();
            self.latch.next = self.scan[i].latch.val();
            if self.is_hub.val().any() {
                self.colors.next = self.scan[i].data.val().get_bits::<6>(0);
                self.address.next = self.scan[i].row.val();
                self.shift_clock.next = self.scan[i].strobe.val();
            } else {
                self.row.next = self.scan[i].row.val();
                self.segment.next = self.scan[i].segment.val();
                self.column_data.next = self.scan[i].data.val();
            }
        }

        for i in 0..self.player.count() {
            self.player[i].clock.next = self.clock.val();
            self.player[i].carrier.next = self.carrier.val();
            self.player[i].lead.next = self.lead.val();
            self.player[i].brightness.next = self.brightness.val();
            self.player[i].restart.next = self.restart.val();
            self.player[i].empty.next = self.empty.val();
            self.player[i].data.next = self.data.val();
            self.read.next = self.player[i].read.val();
            self.oe_n.next = self.player[i].oe_n.val();
            self.light.next = self.player[i].light.val();
            self.colors.next = self.player[i].colors.val();
            self.address.next = self.player[i].address.val();
            self.shift_clock.next = self.player[i].shift_clock.val();
            self.latch.next = self.player[i].latch.val();
        }
    }
}
