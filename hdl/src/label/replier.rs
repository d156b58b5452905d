//! Answers a message.

use glowcast_spec::label::LabelParams;
use rust_hdl::prelude::*;

use super::Index;
use crate::serial::UartTransmitter;

/// Sends the label's address, a length, its status, any record that was asked for, and a checksum.
#[derive(LogicBlock, Default)]
pub(super) struct Replier {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`, when not `busy`. Hold the other inputs until it is over.
    pub start: Signal<In, Bit>,
    /// Until the last stop bit has ended.
    pub busy: Signal<Out, Bit>,
    pub address: Signal<In, Bits<16>>,
    pub status: Signal<In, Bits<8>>,
    pub with_record: Signal<In, Bit>,
    pub index: Signal<Out, Index>,
    pub data: Signal<In, Bits<8>>,
    pub tx: Signal<Out, Bit>,
    uart: UartTransmitter,
    sending: DFF<Bit>,
    position: DFF<Bits<4>>,
    /// The position of the checksum.
    last: DFF<Bits<4>>,
    remainder: DFF<Bits<8>>,
    outgoing: Signal<Local, Bits<8>>,
    sends: Signal<Local, Bit>,
}

impl Replier {
    pub fn new(params: &LabelParams) -> Self {
        Self { uart: UartTransmitter::new(params.bit_clocks()), ..Self::default() }
    }
}

impl Logic for Replier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sending, position, last, remainder);
        clock!(self, clock, uart);
        self.tx.next = self.uart.tx.val();
        self.busy.next = self.sending.q.val() || !self.uart.ready.val();
        self.index.next = self.position.q.val() - 2;
        if self.position.q.val() == 0 {
            self.index.next = 1.into();
            self.outgoing.next = self.address.val().get_bits::<8>(8);
        } else if self.position.q.val() == 1 {
            self.outgoing.next = self.address.val().get_bits::<8>(0);
        } else if self.position.q.val() == 2 {
            self.outgoing.next = bit_cast::<8, 4>(self.last.q.val()) + 1;
        } else if self.position.q.val() == 3 {
            self.outgoing.next = self.status.val();
        } else if self.position.q.val() == self.last.q.val() {
            self.outgoing.next = self.remainder.q.val();
        } else {
            self.outgoing.next = self.data.val();
        }
        self.sends.next = self.step.val() && self.sending.q.val() && self.uart.ready.val();
        self.uart.send.next = self.sends.val();
        self.uart.data.next = self.outgoing.val();

        if self.step.val() && self.start.val() {
            self.sending.d.next = true;
            self.position.d.next = 0.into();
            self.last.d.next = 4.into();
        } else if self.sends.val() {
            self.position.d.next = self.position.q.val() + 1;
            self.sending.d.next = self.position.q.val() != self.last.q.val();
            // After the checksum itself this is zero again.
            self.remainder.d.next = self.remainder.q.val() - self.outgoing.val();
            if self.position.q.val() == 0 && self.with_record.val() && self.data.val() <= 10 {
                self.last.d.next = self.data.val().get_bits::<4>(0) + 4;
            }
        }
    }
}
