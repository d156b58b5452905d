//! Takes messages off the wire.

use glowcast_spec::label::LabelParams;
use glowcast_spec::label::wire::{EVERYONE, LENGTH, MAX_DATA, OVERHEAD, status};

use crate::serial::UartReceiver;

pub(super) struct MessagePort {
    uart: UartReceiver,
    gap_clocks: u32,
    /// Edges since the wire was last busy, while there is something for a gap to end.
    quiet: u32,
    bytes: Vec<u8>,
    spoiled: bool,
}

impl MessagePort {
    pub fn new(params: &LabelParams) -> Self {
        let (uart, gap_clocks) = (UartReceiver::new(params.bit_clocks()), params.gap_clocks());
        Self { uart, gap_clocks, quiet: 0, bytes: Vec::new(), spoiled: false }
    }

    /// Returns the message that this edge ends, if it is sound and for `address` or everyone.
    pub fn tick(&mut self, rx: bool, is_holding: bool, address: u16) -> Option<Vec<u8>> {
        let (byte, line, is_timing) = (self.uart.received, self.uart.line(), self.is_timing());
        self.uart.tick(rx);
        let is_over = is_timing && self.quiet + 1 == self.gap_clocks;
        self.quiet =
            if is_over || byte.is_some() || !line { 0 } else { self.quiet + u32::from(is_timing) };
        match byte {
            Some(byte) if !is_holding && self.bytes.len() < OVERHEAD + MAX_DATA => {
                self.bytes.push(byte)
            }
            Some(_) => self.spoiled = true,
            None if is_over => {
                let (bytes, spoiled) =
                    (std::mem::take(&mut self.bytes), std::mem::take(&mut self.spoiled));
                return (!spoiled && is_for(&bytes, address)).then_some(bytes);
            }
            None => {}
        }
        None
    }

    /// How many edges can pass, with `rx` as it is, before one that does more than count time.
    pub fn idle_for(&self, rx: bool) -> u64 {
        let gap = match self.uart.line() {
            true if self.is_timing() => u64::from(self.gap_clocks - 1 - self.quiet),
            false if self.quiet > 0 => 0,
            _ => u64::MAX,
        };
        gap.min(self.uart.idle_for(rx))
    }

    pub fn skip(&mut self, edges: u64) {
        self.uart.skip(edges);
        if self.uart.line() && self.is_timing() {
            self.quiet += edges as u32;
        }
    }

    fn is_timing(&self) -> bool {
        !self.bytes.is_empty() || self.spoiled
    }
}

fn is_for(message: &[u8], own: u16) -> bool {
    let [high, low, length, command, _, ..] = *message else { return false };
    usize::from(length & LENGTH) == message.len()
        && message.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)) == 0
        && command & status::REPLY == 0
        && [own, EVERYONE].contains(&u16::from_be_bytes([high, low]))
}
