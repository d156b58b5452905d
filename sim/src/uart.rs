//! The PC's serial port: 8N1, idle high.

use glowcast_spec::pins::Pin;
use glowcast_spec::time::{MICROSECOND, Picos, SECOND};

use crate::engine::{Change, Engine};

/// How often the PC looks at its serial port: a high-speed USB microframe.
pub(crate) const TURN: Picos = 125 * MICROSECOND;
/// Start, eight data bits and stop.
const BITS: u64 = 10;

/// Puts bytes on an input pin.
#[derive(Clone, Debug)]
pub struct Transmitter {
    pin: Pin,
    bit_time: Picos,
    free_at: Picos,
}

impl Transmitter {
    /// An idle line to `pin`.
    pub fn new(pin: Pin, baud: u32) -> Self {
        Self { pin, bit_time: SECOND / u64::from(baud), free_at: 0 }
    }

    /// How long a byte takes.
    pub fn byte_time(&self) -> Picos {
        BITS * self.bit_time
    }

    /// When the last byte will have gone out.
    pub fn free_at(&self) -> Picos {
        self.free_at
    }

    /// Leaves the line idle until time `until`, if it is not busy till then anyway.
    pub fn pause(&mut self, until: Picos) {
        self.free_at = self.free_at.max(until);
    }

    /// Sends `bytes` back to back, after those that went before.
    pub fn send(&mut self, engine: &mut Engine, bytes: &[u8]) {
        let pin = self.pin;
        self.edges(engine.now(), bytes, |at, level| engine.schedule(at, pin, level));
    }

    /// Like [`send`](Self::send), for a line that others drive too: gives each change to `edge`.
    pub(crate) fn edges(&mut self, now: Picos, bytes: &[u8], mut edge: impl FnMut(Picos, bool)) {
        self.pause(now);
        for &byte in bytes {
            let (word, mut level) = (1 << 9 | u16::from(byte) << 1, true);
            for bit in 0..BITS {
                if level != (word >> bit & 1 != 0) {
                    level = !level;
                    edge(self.free_at + bit * self.bit_time, level);
                }
            }
            self.free_at += BITS * self.bit_time;
        }
    }
}

/// Reads bytes from an output pin, sampling the middle of each bit. A byte with a bad start or
/// stop bit is dropped.
#[derive(Clone, Debug)]
pub struct Listener {
    pin: Pin,
    bit_time: Picos,
    level: bool,
    /// While a byte is arriving: the time of the next sample, and how many have been taken.
    sampling: Option<(Picos, u64)>,
    word: u16,
    bytes: Vec<u8>,
}

impl Listener {
    /// Listens to an idle line from `pin`.
    pub fn new(pin: Pin, baud: u32) -> Self {
        let bit_time = SECOND / u64::from(baud);
        Self { pin, bit_time, level: true, sampling: None, word: 0, bytes: Vec::new() }
    }

    /// Sees the outputs change.
    #[inline]
    pub fn see(&mut self, change: Change) {
        if self.pin.is_high(change.levels) != self.level {
            self.sample_until(change.at);
            self.level = !self.level;
            if !self.level && self.sampling.is_none() {
                self.sampling = Some((change.at + self.bit_time / 2, 0));
            }
        }
    }

    /// Takes the bytes that have arrived by time `now`.
    pub fn take(&mut self, now: Picos) -> Vec<u8> {
        self.sample_until(now);
        std::mem::take(&mut self.bytes)
    }

    fn sample_until(&mut self, now: Picos) {
        while let Some((at, taken)) = self.sampling.filter(|&(at, _)| at < now) {
            self.word = self.word >> 1 | u16::from(self.level) << (BITS - 1);
            self.sampling = (taken + 1 < BITS).then_some((at + self.bit_time, taken + 1));
            if self.sampling.is_none() && self.word & 1 == 0 && self.level {
                self.bytes.push((self.word >> 1) as u8);
            }
        }
    }
}
