//! `messages --display hd44780`.

use glowcast_spec::messages::lcd::{self, ARROW, BAUD, LcdParams, RUNNING, START_UP};
use glowcast_spec::messages::{Punctuation, Timing, UNITS, bcd};
use glowcast_spec::pins::Levels;

use super::Sequencer;
use crate::serial::{UartReceiver, UartTransmitter};
use crate::{Model, Modelled};

struct MessagesLcd {
    timing: Timing,
    rx: bool,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    entry: Vec<u8>,
    value: Vec<u8>,
    waiting: Option<u16>,
    number: u16,
    /// The rate takes an edge to reach the sequencer.
    new_rate: Option<u32>,
    sequencer: Sequencer,
    step_clocks: u32,
    /// The character times so far, and the edges since the last began.
    age: u64,
    elapsed: u32,
    pins: Levels,
}

impl MessagesLcd {
    /// Returns the reply.
    fn hear(&mut self, byte: u8) -> Option<u8> {
        if byte.is_ascii_digit() {
            self.entry.insert(0, byte - b'0');
            self.entry.truncate(6);
            return None;
        }
        let entry = std::mem::take(&mut self.entry);
        let number = entry.iter().rev().fold(0, |number, &digit| 10 * number + u32::from(digit));
        let is_short = (1..=3).contains(&entry.len());
        match byte {
            lcd::SELECT if is_short && number < UNITS as u32 => {
                self.waiting = Some(bcd(number as u16))
            }
            lcd::RATE if is_short && Timing::RATES.contains(&number) => {
                self.new_rate = Some(number)
            }
            lcd::VALUE => self.value = entry,
            lcd::SELECT | lcd::RATE => return Some(lcd::REFUSED),
            _ => return None,
        }
        Some(byte)
    }

    /// What this character time sends: two bytes, and how many of their nibbles.
    fn transfer(&self) -> ([u8; 2], u32) {
        if self.age <= RUNNING.into() {
            let found = START_UP.into_iter().find(|it| u64::from(it.0) + 1 == self.age);
            return found.map_or(([0; 2], 0), |(_, instruction, nibbles)| {
                ([instruction, 0], nibbles.into())
            });
        }
        let (line, Sequencer { position, cell, .. }) =
            (self.age.div_ceil(16) as u8 % 2, &self.sequencer);
        let character = match (line, position) {
            (0, _) => cell.character() as u8,
            (_, 0..3) => b'0' + (self.number >> (8 - 4 * position)) as u8 % 16,
            (_, 15) if cell.punctuation() == Punctuation::Comma => ARROW,
            _ => b' ',
        };
        ([0x80 | line << 6 | position, character], 4)
    }

    fn write(&mut self) {
        self.elapsed += 1;
        let (bytes, nibbles) = self.transfer();
        if self.elapsed.is_multiple_of(self.step_clocks)
            && self.elapsed <= 3 * nibbles * self.step_clocks
        {
            let step = self.elapsed / self.step_clocks - 1;
            let data = u16::from_be_bytes(bytes) >> (12 - step / 3 * 4);
            self.pins = match step % 3 {
                0 => lcd::LCD_RS.put(step >= 6) | lcd::LCD_DATA.put(data),
                phase => lcd::LCD_E.set(self.pins, phase == 1),
            };
        }
        if self.sequencer.valid {
            (self.age, self.elapsed) = (self.age + 1, 0);
        }
    }

    fn selects(&self) -> bool {
        self.waiting.is_some() && !self.sequencer.rdrt() && !self.sequencer.sequencing()
    }
}

impl Model for MessagesLcd {
    fn drive(&mut self, inputs: Levels) {
        self.rx = lcd::RX.is_high(inputs);
    }

    fn tick(&mut self) {
        self.write();
        let selects = self.selects();
        if let Some(number) = self.waiting.take_if(|_| selects) {
            self.number = number;
        }
        let digit = || {
            self.value
                .get(self.sequencer.rc.leading_zeros() as usize - 2)
                .map_or(15, |&it| it.into())
        };
        self.sequencer.tick(if selects { self.number } else { digit() }, selects);
        if let Some(rate) = self.new_rate.take() {
            self.sequencer.unit_scans = self.timing.unit_scans_at(rate);
        }
        let reply = self.receiver.received.and_then(|byte| self.hear(byte));
        self.transmitter.tick(reply);
        self.receiver.tick(self.rx);
    }

    fn outputs(&self) -> Levels {
        self.pins | lcd::TX.put(self.transmitter.line())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        if self.selects() || self.new_rate.is_some() {
            return 0;
        }
        let to_step = self.step_clocks - 1 - self.elapsed % self.step_clocks;
        let serial = self.receiver.idle_for(self.rx).min(self.transmitter.idle_for());
        let edges = limit.min(to_step.into()).min(serial).min(self.sequencer.idle_edges());
        self.elapsed += edges as u32;
        self.receiver.skip(edges);
        self.transmitter.skip(edges);
        self.sequencer.skip(edges);
        edges
    }
}

impl Modelled for LcdParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let timing = *self.messages().timing();
        MessagesLcd {
            timing,
            rx: true,
            receiver: UartReceiver::new(timing.clock_hz() / BAUD),
            transmitter: UartTransmitter::new(timing.clock_hz() / BAUD),
            entry: Vec::new(),
            value: Vec::new(),
            waiting: None,
            number: 0,
            new_rate: None,
            sequencer: Sequencer::new(self.messages().rom(), &timing),
            step_clocks: self.step_clocks(),
            age: 0,
            elapsed: 0,
            pins: 0,
        }
    }
}
