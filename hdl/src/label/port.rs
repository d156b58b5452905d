//! The patent's data port 65: takes a message off the wire, and checks it.

use glowcast_spec::label::LabelParams;
use rust_hdl::prelude::*;

use super::Index;
use crate::parts::{Ram, Synchronizer, Ticker};
use crate::serial::UartReceiver;

/// Holds a message that is whole, sums to zero and is for this label, until it is released.
///
/// Nothing is acted on before the gap that ends a message, so its length must be exactly right.
/// Whatever arrives while one is held, such as the label's own reply, is ignored up to the next gap.
#[derive(LogicBlock, Default)]
pub(super) struct MessagePort {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    pub own_address: Signal<In, Bits<16>>,
    /// A message is held. The outputs below are right only then.
    pub held: Signal<Out, Bit>,
    pub done: Signal<In, Bit>,
    pub is_broadcast: Signal<Out, Bit>,
    pub freeze: Signal<Out, Bit>,
    pub bank: Signal<Out, Bit>,
    pub command: Signal<Out, Bits<8>>,
    /// How many bytes of data it has, and the first two.
    pub count: Signal<Out, Bits<4>>,
    pub first: Signal<Out, Bits<8>>,
    pub second: Signal<Out, Bits<8>>,
    /// The data is at 2 and up, as in a record.
    pub index: Signal<In, Index>,
    /// A clock after `index`.
    pub data: Signal<Out, Bits<8>>,
    uart: UartReceiver,
    line: Synchronizer,
    gap: Ticker,
    buffer: Ram<8, 4>,
    holding: DFF<Bit>,
    spoiled: DFF<Bit>,
    position: DFF<Bits<4>>,
    sum: DFF<Bits<8>>,
    address: DFF<Bits<16>>,
    length: DFF<Bits<8>>,
    code: DFF<Bits<8>>,
    first_byte: DFF<Bits<8>>,
    second_byte: DFF<Bits<8>>,
    takes: Signal<Local, Bit>,
    is_sound: Signal<Local, Bit>,
}

impl MessagePort {
    pub fn new(params: &LabelParams) -> Self {
        Self {
            uart: UartReceiver::new(params.bit_clocks()),
            line: Synchronizer::new(true),
            gap: Ticker::new(params.gap_clocks()),
            buffer: Ram::new([0; 16]),
            ..Self::default()
        }
    }
}

impl Logic for MessagePort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, holding, spoiled, position, sum);
        dff_setup!(self, clock, address, length, code, first_byte, second_byte);
        clock!(self, clock, uart, line, gap, buffer);
        self.uart.rx.next = self.rx.val();
        self.line.raw.next = self.rx.val();
        self.gap.restart.next = !self.line.level.val() || self.uart.valid.val();
        self.gap.enable.next = self.position.q.val().any() || self.spoiled.q.val();

        self.takes.next =
            self.uart.valid.val() && !self.holding.q.val() && !self.position.q.val().all();
        self.buffer.write.next = self.takes.val();
        self.buffer.write_address.next = self.position.q.val() - 2;
        self.buffer.write_data.next = self.uart.data.val();
        self.buffer.read.next = self.holding.q.val();
        self.buffer.read_address.next = self.index.val();
        self.data.next = self.buffer.read_data.val();

        self.is_sound.next = !self.spoiled.q.val()
            && self.position.q.val() >= 5
            && bit_cast::<6, 4>(self.position.q.val()) == self.length.q.val().get_bits::<6>(0)
            && self.sum.q.val() == 0
            && !self.code.q.val().get_bit(7)
            && (self.address.q.val() == 0 || self.address.q.val() == self.own_address.val());
        if self.done.val() {
            self.holding.d.next = false;
        }
        if self.takes.val() {
            self.position.d.next = self.position.q.val() + 1;
            self.sum.d.next = self.sum.q.val() + self.uart.data.val();
            if self.position.q.val() < 2 {
                self.address.d.next =
                    (self.address.q.val() << 8) | bit_cast::<16, 8>(self.uart.data.val());
            } else if self.position.q.val() == 2 {
                self.length.d.next = self.uart.data.val();
            } else if self.position.q.val() == 3 {
                self.code.d.next = self.uart.data.val();
            } else if self.position.q.val() == 4 {
                self.first_byte.d.next = self.uart.data.val();
            } else if self.position.q.val() == 5 {
                self.second_byte.d.next = self.uart.data.val();
            }
        } else if self.uart.valid.val() {
            self.spoiled.d.next = true;
        } else if self.gap.tick.val() {
            self.position.d.next = 0.into();
            self.sum.d.next = 0.into();
            self.spoiled.d.next = false;
            if self.is_sound.val() {
                self.holding.d.next = true;
            }
        }

        self.held.next = self.holding.q.val();
        self.is_broadcast.next = self.address.q.val() == 0;
        self.freeze.next = self.length.q.val().get_bit(7);
        self.bank.next = self.length.q.val().get_bit(6);
        self.command.next = self.code.q.val();
        self.count.next = self.length.q.val().get_bits::<4>(0) - 5;
        self.first.next = self.first_byte.q.val();
        self.second.next = self.second_byte.q.val();
    }
}
