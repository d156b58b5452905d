//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::sign::SignParams;
use rust_hdl::prelude::*;

use super::LedInterface;
use super::interface::{Row, Segment};
use super::picture_writer::PictureWriter;
use crate::parts::narrow;

/// The LED interface, and the writer that feeds its parallel port. The ports are theirs.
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
    writer: PictureWriter,
    matrix: LedInterface,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let matrix = params.interface();
        Self {
            clock: Signal::default(),
            carrier: Signal::default(),
            restart: Signal::default(),
            empty: Signal::default(),
            read: Signal::default(),
            data: Signal::default(),
            oe_n: Signal::default(),
            row: narrow(matrix.row_bits()),
            segment: narrow(matrix.segment_bits()),
            column_data: Signal::default(),
            latch: Signal::default(),
            writer: PictureWriter::new(matrix),
            matrix: LedInterface::new(matrix),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, writer, matrix);
        self.writer.restart.next = self.restart.val();
        self.writer.empty.next = self.empty.val();
        self.writer.data.next = self.data.val();
        self.read.next = self.writer.read.val();

        self.matrix.carrier.next = self.carrier.val();
        self.writer.ready.next = self.matrix.ready.val();
        self.writer.shown_page.next = self.matrix.shown_page.val();
        self.matrix.bus.next = self.writer.bus.val();
        self.matrix.data_strobe.next = self.writer.data_strobe.val();
        self.matrix.address_strobe.next = self.writer.address_strobe.val();
        self.matrix.write_page.next = self.writer.write_page.val();
        self.matrix.show_page.next = self.writer.show_page.val();
        self.oe_n.next = self.matrix.oe_n.val();
        self.row.next = self.matrix.row.val();
        self.segment.next = self.matrix.segment.val();
        self.column_data.next = self.matrix.column_data.val();
        self.latch.next = self.matrix.latch.val();
    }
}
