//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::sign::{Panel, SignParams, pins};
use rust_hdl::prelude::*;

use super::LedInterface;
use super::hub::HubInterface;
use super::interface::{Row, Segment};
use super::picture_writer::PictureWriter;
use crate::parts::{Optional, narrow};
use crate::top::port;

/// The interface for the sign's kind of panel, and the writer that feeds its parallel port. The
/// ports are theirs, and those of the other kind have no width.
#[derive(LogicBlock)]
pub(crate) struct Display {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub carrier: Signal<In, Bit>,
    /// The next byte starts a picture.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<In, Bits<8>>,
    pub oe_n: Signal<Out, Bit>,
    pub row: Signal<Out, Row>,
    pub segment: Signal<Out, Segment>,
    pub column_data: Signal<Out, Bits<8>>,
    pub latch: Signal<Out, Bit>,
    pub colors: Signal<Out, Bits<6>>,
    pub address: Signal<Out, Row>,
    pub shift_clock: Signal<Out, Bit>,
    writer: PictureWriter,
    matrix: Optional<LedInterface>,
    hub: Optional<HubInterface>,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let (matrix, hub) = match params.panel() {
            Panel::Matrix(matrix) => (Some(LedInterface::new(matrix)), None),
            Panel::Hub(hub) => (None, Some(HubInterface::new(hub))),
        };
        Self {
            clock: Signal::default(),
            carrier: Signal::default(),
            restart: Signal::default(),
            empty: Signal::default(),
            read: Signal::default(),
            data: Signal::default(),
            oe_n: Signal::default(),
            row: port(params, pins::ROW),
            segment: port(params, pins::SEGMENT),
            column_data: port(params, pins::COLUMN_DATA),
            latch: Signal::default(),
            colors: narrow(6 * u32::from(hub.is_some())),
            address: port(params, pins::ADDRESS),
            shift_clock: port(params, pins::SHIFT_CLOCK),
            writer: PictureWriter::new(&params.layout()),
            matrix: Optional::new(matrix),
            hub: Optional::new(hub),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, writer);
        self.writer.restart.next = self.restart.val();
        self.writer.empty.next = self.empty.val();
        self.writer.data.next = self.data.val();
        self.read.next = self.writer.read.val();

        // Whatever the one interface does not drive stays low.
        self.row.next = 0.into();
        self.segment.next = 0.into();
        self.column_data.next = 0.into();
        self.colors.next = 0.into();
        self.address.next = 0.into();
        self.shift_clock.next = false;
        for i in 0..self.matrix.count() {
            self.matrix[i].clock.next = self.clock.val();
            self.matrix[i].carrier.next = self.carrier.val();
            self.writer.ready.next = self.matrix[i].ready.val();
            self.writer.shown_page.next = self.matrix[i].shown_page.val();
            self.matrix[i].bus.next = self.writer.bus.val();
            self.matrix[i].data_strobe.next = self.writer.data_strobe.val();
            self.matrix[i].address_strobe.next = self.writer.address_strobe.val();
            self.matrix[i].write_page.next = self.writer.write_page.val();
            self.matrix[i].show_page.next = self.writer.show_page.val();
            self.oe_n.next = self.matrix[i].oe_n.val();
            self.row.next = self.matrix[i].row.val();
            self.segment.next = self.matrix[i].segment.val();
            self.column_data.next = self.matrix[i].column_data.val();
            self.latch.next = self.matrix[i].latch.val();
        }
        for i in 0..self.hub.count() {
            self.hub[i].clock.next = self.clock.val();
            self.hub[i].carrier.next = self.carrier.val();
            self.writer.ready.next = self.hub[i].ready.val();
            self.writer.shown_page.next = self.hub[i].shown_page.val();
            self.hub[i].bus.next = self.writer.bus.val();
            self.hub[i].data_strobe.next = self.writer.data_strobe.val();
            self.hub[i].address_strobe.next = self.writer.address_strobe.val();
            self.hub[i].write_page.next = self.writer.write_page.val();
            self.hub[i].show_page.next = self.writer.show_page.val();
            self.oe_n.next = self.hub[i].oe_n.val();
            self.colors.next = self.hub[i].colors.val();
            self.address.next = self.hub[i].address.val();
            self.shift_clock.next = self.hub[i].shift_clock.val();
            self.latch.next = self.hub[i].latch.val();
        }
    }
}
