//! The thermostat's reads of an LM75.

use glowcast_spec::pins::Levels;
use glowcast_spec::switches::thermostat::{LM75_READ, NO_SENSOR};
use glowcast_spec::switches::{ThermostatParams, pins};

/// A start, three bytes with their acknowledges, and a stop.
const SYMBOLS: u32 = 29;

pub(super) struct Lm75 {
    read_clocks: u32,
    step_clocks: u32,
    /// The edges since this read began.
    elapsed: u32,
    is_first: bool,
    /// SDA at the last two edges, newest first.
    history: [bool; 2],
    /// What SDA held in each symbol so far, the latest lowest.
    heard: u32,
    pub pins: Levels,
    pub temperature: u8,
}

impl Lm75 {
    pub fn new(params: &ThermostatParams) -> Self {
        let (read_clocks, step_clocks) = params.lm75_clocks();
        Self {
            read_clocks,
            step_clocks,
            elapsed: 0,
            is_first: true,
            history: [true; 2],
            heard: 0,
            pins: pins::SCL.mask() | pins::SDA_OUT.mask(),
            temperature: NO_SENSOR,
        }
    }

    pub fn tick(&mut self, sda: bool) {
        self.elapsed += 1;
        if self.elapsed == self.read_clocks {
            (self.elapsed, self.is_first) = (0, false);
        } else if self.elapsed.is_multiple_of(self.step_clocks) && self.elapsed <= self.length() {
            self.step(self.elapsed / self.step_clocks - 1);
        }
        self.history = [sda, self.history[0]];
    }

    /// How many edges do no more than count time, with SDA as it is.
    pub fn idle_for(&self, sda: bool) -> u64 {
        let period = if self.elapsed < self.length() { self.step_clocks } else { self.read_clocks };
        if self.history == [sda; 2] { (period - 1 - self.elapsed % period).into() } else { 0 }
    }

    pub fn skip(&mut self, edges: u64) {
        self.elapsed += edges as u32;
    }

    fn length(&self) -> u32 {
        4 * SYMBOLS * self.step_clocks
    }

    fn step(&mut self, step: u32) {
        let (symbol, is_stop) = (step / 4, step / 4 == SYMBOLS - 1);
        let level = match symbol {
            1..=8 => LM75_READ >> (8 - symbol) & 1 == 1,
            _ => symbol != 18 && !is_stop,
        };
        self.pins = match step % 4 {
            0 => pins::SDA_OUT.set(self.pins, level),
            1 => pins::SCL.set(self.pins, true),
            2 => {
                self.heard = self.heard << 1 | u32::from(self.history[1]);
                pins::SDA_OUT.set(self.pins, level != (symbol == 0 || is_stop))
            }
            _ => pins::SCL.set(self.pins, is_stop),
        };
        if step == 4 * SYMBOLS - 1 {
            let [(address, refused), (high, _), (low, is_free)] =
                [19, 10, 1].map(|at| ((self.heard >> (at + 1)) as u8, self.heard >> at & 1 == 1));
            let is_sound = !self.is_first && address == LM75_READ && !refused && is_free;
            let halves = (i16::from_be_bytes([high, low]) >> 7).clamp(0, 126) as u8;
            self.temperature = if is_sound { halves } else { NO_SENSOR };
        }
    }
}
