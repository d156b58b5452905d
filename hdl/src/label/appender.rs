//! The `appender` design: the patent's appender 12.

use documented::DocumentedFieldsOpt;
use glowcast_spec::label::{AppenderParams, appender as pins};
use rust_hdl::prelude::*;

use crate::Gateware;
use crate::parts::{Parameter, PresetDff, Ram, Synchronizer, Ticker, parameter};
use crate::serial::{UartReceiver, UartTransmitter};
use crate::top::top_level;

/// Copies the trunk to the rail, and hides that copy from the appender's own receiver.
#[derive(LogicBlock, Default)]
struct Repeater {
    pub clock: Signal<In, Clock>,
    /// Asynchronous, as are `rail_rx` and `heard`.
    pub rx: Signal<In, Bit>,
    pub rail_rx: Signal<In, Bit>,
    pub rail_tx: Signal<Out, Bit>,
    /// The rail, where only a label can have pulled it low.
    pub heard: Signal<Out, Bit>,
    trunk: Synchronizer,
    copy: PresetDff<Bit>,
    deaf: DFF<Bit>,
    /// A long wire takes time to rise, so it is given a bit time.
    recovery: Ticker,
}

impl Repeater {
    fn new(bit_clocks: u32) -> Self {
        Self {
            trunk: Synchronizer::new(true),
            copy: PresetDff::new(true),
            recovery: Ticker::new(bit_clocks),
            ..Self::default()
        }
    }
}

impl Logic for Repeater {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, copy, deaf);
        clock!(self, clock, trunk, recovery);
        self.trunk.raw.next = self.rx.val();
        self.copy.d.next = self.trunk.level.val();
        self.rail_tx.next = self.copy.q.val();
        self.recovery.restart.next = !self.trunk.level.val();
        self.recovery.enable.next = self.deaf.q.val();
        self.deaf.d.next =
            !self.trunk.level.val() || (self.deaf.q.val() && !self.recovery.tick.val());
        self.heard.next = self.rail_rx.val() || self.deaf.q.val();
    }
}

/// Stores a reply, and if it is sound gives it out again with the rail's address.
///
/// The label's checksum is adjusted and not made afresh, so it also guards the stored copy. A reply
/// that begins while another is going out is dropped.
#[derive(LogicBlock, Default)]
struct Relay {
    pub clock: Signal<In, Clock>,
    pub valid: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// Bytes have come that no gap has ended yet.
    pub is_open: Signal<Out, Bit>,
    pub gap: Signal<In, Bit>,
    /// Must be low in the cycle after `send`, while the RAM finds the next byte.
    pub ready: Signal<In, Bit>,
    pub send: Signal<Out, Bit>,
    pub outgoing: Signal<Out, Bits<8>>,
    buffer: Ram<8, 4>,
    position: DFF<Bits<4>>,
    sum: DFF<Bits<8>>,
    length: DFF<Bits<8>>,
    checksum: DFF<Bits<8>>,
    spoiled: DFF<Bit>,
    holding: DFF<Bit>,
    sent: DFF<Bits<5>>,
    takes: Signal<Local, Bit>,
    count: Signal<Local, Bits<5>>,
    next: Signal<Local, Bits<5>>,
    rail_high: Parameter<8>,
    rail_low: Parameter<8>,
    /// What the address and the longer length add to the sum.
    added: Parameter<8>,
}

impl Relay {
    fn new(rail: u16) -> Self {
        let [high, low] = rail.to_be_bytes();
        Self {
            buffer: Ram::new([0; 16]),
            rail_high: parameter(high),
            rail_low: parameter(low),
            added: parameter(high.wrapping_add(low).wrapping_add(2)),
            ..Self::default()
        }
    }
}

impl Logic for Relay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, sum, length, checksum, spoiled, holding, sent);
        clock!(self, clock, buffer);
        self.is_open.next = self.position.q.val().any() || self.spoiled.q.val();
        self.takes.next = self.valid.val() && !self.holding.q.val() && !self.position.q.val().all();
        self.buffer.write.next = self.takes.val();
        self.buffer.write_address.next = self.position.q.val();
        self.buffer.write_data.next = self.data.val();
        self.buffer.read.next = !self.takes.val();
        self.buffer.read_address.next = bit_cast::<4, 5>(self.sent.q.val());

        if self.takes.val() {
            self.position.d.next = self.position.q.val() + 1;
            self.sum.d.next = self.sum.q.val() + self.data.val();
            self.checksum.d.next = self.data.val();
            if self.position.q.val() == 2 {
                self.length.d.next = self.data.val();
            }
        } else if self.valid.val() {
            self.spoiled.d.next = true;
        } else if self.gap.val() {
            self.position.d.next = 0.into();
            self.sum.d.next = 0.into();
            self.spoiled.d.next = false;
            if !self.spoiled.q.val()
                && self.position.q.val() >= 5
                && bit_cast::<8, 4>(self.position.q.val()) == self.length.q.val()
                && self.sum.q.val() == 0
            {
                self.holding.d.next = true;
            }
        }

        self.count.next = self.length.q.val().get_bits::<5>(0);
        self.next.next = self.sent.q.val() + 1;
        if self.sent.q.val() == 2 {
            self.outgoing.next = self.length.q.val() + 2;
        } else if self.next.val() < self.count.val() {
            self.outgoing.next = self.buffer.read_data.val();
        } else if self.next.val() == self.count.val() {
            self.outgoing.next = self.rail_high.val();
        } else if self.sent.q.val() == self.count.val() {
            self.outgoing.next = self.rail_low.val();
        } else {
            self.outgoing.next = self.checksum.q.val() - self.added.val();
        }
        self.send.next = self.holding.q.val() && self.ready.val();
        if self.send.val() && self.sent.q.val() > self.count.val() {
            self.sent.d.next = 0.into();
            self.holding.d.next = false;
        } else if self.send.val() {
            self.sent.d.next = self.next.val();
        }
    }
}

/// Passes the PC's messages to a rail of labels, and their replies back with the rail's address.
///
/// ```text
/// rx ------------------------------> repeater --> rail_tx
/// tx <-- transmitter <-- relay <-- receiver <-+-- rail_rx
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Appender {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// From the PC: 9600 baud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// The level of the rail's wire. Asynchronous to `clock`.
    pub rail_rx: Signal<In, Bit>,
    /// To the PC, and high except in a reply. Several share a line through diodes.
    pub tx: Signal<Out, Bit>,
    /// `rx`, three clocks later. Low to pull the rail low, through a diode or an open-drain buffer.
    pub rail_tx: Signal<Out, Bit>,
    repeater: Repeater,
    receiver: UartReceiver,
    silence: Ticker,
    relay: Relay,
    transmitter: UartTransmitter,
}

impl Logic for Appender {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, repeater, receiver, silence, relay, transmitter);
        self.repeater.rx.next = self.rx.val();
        self.repeater.rail_rx.next = self.rail_rx.val();
        self.rail_tx.next = self.repeater.rail_tx.val();
        self.receiver.rx.next = self.repeater.heard.val();
        self.silence.restart.next = self.receiver.valid.val();
        self.silence.enable.next = self.relay.is_open.val();
        self.relay.valid.next = self.receiver.valid.val();
        self.relay.data.next = self.receiver.data.val();
        self.relay.gap.next = self.silence.tick.val();
        self.relay.ready.next = self.transmitter.ready.val();
        self.transmitter.send.next = self.relay.send.val();
        self.transmitter.data.next = self.relay.outgoing.val();
        self.tx.next = self.transmitter.tx.val();
    }
}

top_level!(Appender {
    inputs: { rx: pins::RX, rail_rx: pins::RAIL_RX }
    outputs: { tx: pins::TX, rail_tx: pins::RAIL_TX }
});

impl Gateware for AppenderParams {
    type Top = Appender;

    fn block(&self) -> Appender {
        let bit_clocks = self.timing().bit_clocks();
        Appender {
            clock: Signal::default(),
            rx: Signal::default(),
            rail_rx: Signal::default(),
            tx: Signal::default(),
            rail_tx: Signal::default(),
            repeater: Repeater::new(bit_clocks),
            receiver: UartReceiver::new(bit_clocks),
            silence: Ticker::new(self.timing().gap_clocks()),
            relay: Relay::new(self.rail()),
            transmitter: UartTransmitter::new(bit_clocks),
        }
    }
}
