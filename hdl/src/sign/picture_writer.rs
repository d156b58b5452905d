//! Plays the part of the patent's PC at the parallel port.

use glowcast_spec::sign::Layout;
use rust_hdl::prelude::*;

use super::interface::{Address, Row, Segment};
use crate::parts::{Parameter, narrow, narrow_dff, parameter};

/// Writes a stream of bytes to the hidden page, and shows that page when it is complete.
///
/// A write takes four clocks and the scan passes a segment in two. So the even segments of every
/// row go first and then the odd ones, and a whole picture lands in two scans.
#[derive(LogicBlock, Default)]
pub(super) struct PictureWriter {
    pub clock: Signal<In, Clock>,
    /// The next byte starts a picture. One that is already whole is still shown.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<In, Bits<8>>,
    pub ready: Signal<In, Bit>,
    pub shown_page: Signal<In, Bit>,
    pub bus: Signal<Out, Address>,
    pub data_strobe: Signal<Out, Bit>,
    pub address_strobe: Signal<Out, Bit>,
    pub write_page: Signal<Out, Bit>,
    pub show_page: Signal<Out, Bit>,
    fetched: DFF<Bit>,
    addressing: DFF<Bit>,
    /// The picture's last write is on its way.
    finishing: DFF<Bit>,
    newest_page: DFF<Bit>,
    row: DFF<Row>,
    segment: DFF<Segment>,
    last_row: Parameter<5>,
    last_segment: Parameter<8>,
    segment_bits: Parameter<4>,
}

impl PictureWriter {
    pub fn new(layout: &Layout) -> Self {
        Self {
            bus: narrow(layout.bus_bits()),
            row: narrow_dff(layout.row_bits()),
            segment: narrow_dff(layout.segment_bits()),
            last_row: parameter(layout.rows() - 1),
            last_segment: parameter(layout.segments() - 1),
            segment_bits: parameter(layout.segment_bits()),
            ..Self::default()
        }
    }
}

impl Logic for PictureWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, fetched, addressing, finishing, newest_page, row, segment);
        self.show_page.next = self.newest_page.q.val();
        self.write_page.next = !self.newest_page.q.val();
        self.read.next = !self.fetched.q.val() && !self.empty.val();
        // The other page is on the panel until the scan has taken up the newest.
        self.data_strobe.next = self.fetched.q.val()
            && self.ready.val()
            && !self.finishing.q.val()
            && self.shown_page.val() == self.newest_page.q.val();
        self.address_strobe.next = self.addressing.q.val();
        self.addressing.d.next = self.data_strobe.val();
        self.fetched.d.next = self.read.val() || (self.fetched.q.val() && !self.data_strobe.val());

        self.bus.next = bit_cast::<13, 8>(self.data.val());
        if self.addressing.q.val() {
            self.bus.next = (bit_cast::<13, 5>(self.row.q.val()) << self.segment_bits.val())
                | bit_cast::<13, 8>(self.segment.q.val());
            if (self.segment.q.val() | 1) != self.last_segment.val() {
                self.segment.d.next = self.segment.q.val() + 2;
            } else if self.row.q.val() != self.last_row.val() {
                self.segment.d.next = self.segment.q.val() & 1;
                self.row.d.next = self.row.q.val() + 1;
            } else {
                self.segment.d.next = !self.segment.q.val() & 1;
                self.row.d.next = 0.into();
                self.finishing.d.next = self.segment.q.val().get_bit(0);
            }
        } else if self.finishing.q.val() && self.ready.val() {
            self.finishing.d.next = false;
            self.newest_page.d.next = !self.newest_page.q.val();
        }

        if self.restart.val() {
            self.fetched.d.next = false;
            self.addressing.d.next = false;
            self.row.d.next = 0.into();
            self.segment.d.next = 0.into();
        }
    }
}
