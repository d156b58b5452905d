//! The `appender` design.

use std::collections::VecDeque;

use glowcast_spec::label::AppenderParams;
use glowcast_spec::label::appender::{RAIL_RX, RAIL_TX, RX, TX};
use glowcast_spec::label::wire::{MAX_DATA, OVERHEAD};
use glowcast_spec::pins::Levels;

use crate::serial::{UartReceiver, UartTransmitter};
use crate::{Model, Modelled};

struct Appender {
    params: AppenderParams,
    inputs: Levels,
    /// The trunk at the last three edges, newest in bit 0. Bit 2 is on the rail.
    trunk: u8,
    /// For how many more edges the rail may hold an echo.
    deaf_for: u64,
    receiver: UartReceiver,
    /// Edges to go until the reply has ended, while one is arriving.
    ends_in: Option<u64>,
    /// The reply so far, or `None` if some of it was lost.
    reply: Option<Vec<u8>>,
    outbox: VecDeque<u8>,
    transmitter: UartTransmitter,
}

/// What the PC is to get for a reply, if that is sound.
fn appended(reply: &[u8], rail: u16) -> Option<Vec<u8>> {
    let sum = |bytes: &[u8]| bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
    if reply.len() < OVERHEAD || usize::from(reply[2]) != reply.len() || sum(reply) != 0 {
        return None;
    }
    let mut bytes = [&reply[..reply.len() - 1], &rail.to_be_bytes()].concat();
    bytes[2] += 2;
    bytes.push(sum(&bytes).wrapping_neg());
    Some(bytes)
}

impl Appender {
    fn heard(&self) -> bool {
        RAIL_RX.is_high(self.inputs) || self.deaf_for > 0
    }
}

impl Model for Appender {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
    }

    fn tick(&mut self) {
        let (byte, is_busy) = (self.receiver.received, !self.outbox.is_empty());
        self.receiver.tick(self.heard());
        let send = if self.transmitter.ready() { self.outbox.pop_front() } else { None };
        self.transmitter.tick(send);

        self.ends_in = self.ends_in.map(|edges| edges - 1);
        if let Some(byte) = byte {
            self.ends_in = Some(self.params.timing().gap_clocks().into());
            match &mut self.reply {
                Some(reply) if !is_busy && reply.len() < OVERHEAD + MAX_DATA => reply.push(byte),
                _ => self.reply = None,
            }
        } else if self.ends_in.take_if(|edges| *edges == 0).is_some() {
            let reply = self.reply.replace(Vec::new()).unwrap_or_default();
            self.outbox.extend(appended(&reply, self.params.rail()).unwrap_or_default());
        }

        self.deaf_for = match self.trunk & 0b010 {
            0 => self.params.timing().bit_clocks().into(),
            _ => self.deaf_for.saturating_sub(1),
        };
        self.trunk = (self.trunk << 1 | u8::from(RX.is_high(self.inputs))) & 0b111;
    }

    fn outputs(&self) -> Levels {
        TX.put(self.transmitter.line()) | RAIL_TX.put(self.trunk & 0b100 != 0)
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let rx = RX.is_high(self.inputs);
        if self.trunk != 0b111 * u8::from(rx) || self.transmitter.ready() && !self.outbox.is_empty()
        {
            return 0;
        }
        let is_recovering = rx && self.deaf_for > 0;
        let edges = (limit.min(if is_recovering { self.deaf_for } else { u64::MAX }))
            .min(self.ends_in.map_or(u64::MAX, |edges| edges - 1))
            .min(self.receiver.idle_for(self.heard()))
            .min(self.transmitter.idle_for());
        self.deaf_for -= if is_recovering { edges } else { 0 };
        self.ends_in = self.ends_in.map(|left| left - edges);
        self.receiver.skip(edges);
        self.transmitter.skip(edges);
        edges
    }
}

impl Modelled for AppenderParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let bit_clocks = self.timing().bit_clocks();
        Appender {
            params: *self,
            inputs: RX.mask() | RAIL_RX.mask(),
            trunk: 0b111,
            deaf_for: 0,
            receiver: UartReceiver::new(bit_clocks),
            ends_in: None,
            reply: Some(Vec::new()),
            outbox: VecDeque::new(),
            transmitter: UartTransmitter::new(bit_clocks),
        }
    }
}
