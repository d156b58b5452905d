//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::sign::{Modulator, Panel, SignParams, pins};
use rust_hdl::prelude::*;

use super::fine::Slots;
use super::interface::{Row, Segment};
use super::picture_writer::PictureWriter;
use super::scan::Scan;
use crate::parts::{Parameter, narrow, parameter};
use crate::top::port;

/// The scan, and the writer that feeds its parallel port. The ports of the other kind of panel have
/// no width.
#[derive(LogicBlock)]
pub(crate) struct Display {
    pub clock: Signal<In, Clock>,
    /// Asynchronous only if it is external.
    pub carrier: Signal<In, Bit>,
    /// With `fine`, as `carrier` rises: the slots by which the flash is to start late.
    pub lead: Signal<In, Bits<4>>,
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
    writer: PictureWriter,
    scan: Scan,
    is_hub: Parameter<1>,
    brightness: Parameter<7>,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let is_hub = matches!(params.panel(), Panel::Hub(_));
        let is_fine = params.modulator() == Modulator::Fine;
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
            writer: PictureWriter::new(&params.layout()),
            scan: Scan::new(params),
            is_hub: parameter(is_hub),
            brightness: parameter(params.brightness()),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, writer, scan);
        self.writer.restart.next = self.restart.val();
        self.writer.empty.next = self.empty.val();
        self.writer.data.next = self.data.val();
        self.read.next = self.writer.read.val();

        self.writer.ready.next = self.scan.ready.val();
        self.writer.shown_page.next = self.scan.shown_page.val();
        self.scan.bus.next = self.writer.bus.val();
        self.scan.data_strobe.next = self.writer.data_strobe.val();
        self.scan.address_strobe.next = self.writer.address_strobe.val();
        self.scan.write_page.next = self.writer.write_page.val();
        self.scan.show_page.next = self.writer.show_page.val();

        self.scan.carrier.next = self.carrier.val();
        self.scan.lead.next = self.lead.val();
        self.scan.brightness.next = self.brightness.val();
        self.oe_n.next = self.scan.oe_n.val();
        self.light.next = self.scan.light.val();
        self.latch.next = self.scan.latch.val();
        if self.is_hub.val().any() {
            self.row.next = 0.into();
            self.segment.next = 0.into();
            self.column_data.next = 0.into();
            self.colors.next = self.scan.data.val().get_bits::<6>(0);
            self.address.next = self.scan.row.val();
            self.shift_clock.next = self.scan.strobe.val();
        } else {
            self.row.next = self.scan.row.val();
            self.segment.next = self.scan.segment.val();
            self.column_data.next = self.scan.data.val();
            self.colors.next = 0.into();
            self.address.next = 0.into();
            self.shift_clock.next = false;
        }
    }
}
