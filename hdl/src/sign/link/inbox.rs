//! A queue that takes frames whole, once and in order.

use glowcast_spec::sign::link::QueueShape;
use rust_hdl::prelude::*;

use crate::parts::{DraftFifo, Parameter, parameter};

/// A [`DraftFifo`] that commits a frame only if it is sound, is the next in sequence, and fits.
#[derive(LogicBlock, Default)]
pub(super) struct Inbox<const W: usize> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<W>>,
    /// A frame is over, whoever it was for.
    pub ended: Signal<In, Bit>,
    /// With `ended`: it was sound, and for this queue.
    pub offered: Signal<In, Bit>,
    pub number: Signal<In, Bits<8>>,
    /// With `ended`: it is kept.
    pub accepted: Signal<Out, Bit>,
    pub expected: Signal<Out, Bits<8>>,
    /// In the units of a status.
    pub space: Signal<Out, Bits<8>>,
    pub flush: Signal<In, Bit>,
    pub empty: Signal<Out, Bit>,
    pub read: Signal<In, Bit>,
    pub read_data: Signal<Out, Bits<W>>,
    next_number: DFF<Bits<8>>,
    fifo: DraftFifo<W>,
    unit_bits: Parameter<4>,
}

impl<const W: usize> Inbox<W> {
    pub fn new(QueueShape { bits, unit_bits }: QueueShape) -> Self {
        Self { fifo: DraftFifo::new(bits), unit_bits: parameter(unit_bits), ..Self::default() }
    }
}

impl<const W: usize> Logic for Inbox<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, next_number);
        clock!(self, clock, fifo);
        self.accepted.next = self.offered.val()
            && self.number.val() == self.next_number.q.val()
            && self.fifo.fits.val();
        if self.accepted.val() {
            self.next_number.d.next = self.next_number.q.val() + 1;
        }
        self.expected.next = self.next_number.q.val();
        self.space.next = bit_cast::<8, 16>(self.fifo.free.val() >> self.unit_bits.val());

        self.fifo.write.next = self.write.val();
        self.fifo.write_data.next = self.write_data.val();
        self.fifo.commit.next = self.accepted.val();
        self.fifo.discard.next = self.ended.val();
        self.fifo.flush.next = self.flush.val();
        self.fifo.read.next = self.read.val();
        self.empty.next = self.fifo.empty.val();
        self.read_data.next = self.fifo.read_data.val();
    }
}
