//! An LM75 temperature sensor with its address pins low.

use glowcast_spec::switches::pins::{SCL, SDA_IN, SDA_OUT};
use glowcast_spec::time::{MILLISECOND, Picos};

use crate::Violation;
use crate::engine::{Change, Engine};
use crate::i2c::{ACCESS_TIME, Bus, Target};

const ADDRESS: u8 = 0x48;
/// The longest. In the first parts, a read or write abandons it and starts it again.
const CONVERSION: Picos = 300 * MILLISECOND;
const CONFIGURATION: usize = 1;
const SHUTDOWN: u16 = 0x0100;

/// The sensor. Its temperature register is 0 until its first conversion has ended.
#[derive(Clone, Debug)]
pub struct Lm75 {
    /// The air round it. `None` is a part that is missing.
    pub celsius: Option<f64>,
    chip: Chip,
    bus: Bus,
}

#[derive(Clone, Debug, Default)]
struct Chip {
    air: Option<f64>,
    /// The temperature, the configuration, and the two thresholds.
    registers: [u16; 4],
    pointer: usize,
    /// The bytes since its address.
    count: u8,
    is_called: bool,
    converting_since: Picos,
}

impl Lm75 {
    /// At power-up.
    pub fn new(celsius: Option<f64>) -> Self {
        let chip = Chip { registers: [0, 0, 75 << 8, 80 << 8], ..Chip::default() };
        Self { celsius, chip, bus: Bus::default() }
    }

    /// Whether it holds the data line low.
    pub fn pulls_sda(&self) -> bool {
        self.bus.part_pulls
    }

    /// Sees the thermostat's outputs change.
    ///
    /// # Errors
    /// If the bus breaks the timing of fast mode, or the part is written where it must not be.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        self.chip.air = self.celsius;
        self.bus.see(at, [SCL.is_high(levels), SDA_OUT.is_high(levels)], &mut self.chip)
    }

    /// Sees a change, and has SDA follow.
    pub(super) fn answer(&mut self, engine: &mut Engine, change: Change) -> Result<(), Violation> {
        let pulled = self.pulls_sda();
        self.see(change)?;
        let delay = if pulled == self.pulls_sda() { 0 } else { ACCESS_TIME };
        let level = SDA_OUT.is_high(change.levels) && !self.pulls_sda();
        engine.schedule(change.at + delay, SDA_IN, level);
        Ok(())
    }
}

impl Target for Chip {
    fn start(&mut self, at: Picos) -> bool {
        let has_converted = at - self.converting_since >= CONVERSION
            && self.registers[CONFIGURATION] & SHUTDOWN == 0;
        if let Some(celsius) = self.air.filter(|_| has_converted && !self.is_called) {
            // The low seven bits are undefined.
            let halves = (2.0 * celsius.clamp(-55.0, 125.0)).round() as i16;
            self.registers[0] = (halves << 7) as u16 | (at % 127) as u16;
        }
        self.air.is_some()
    }

    fn address(&mut self, byte: u8) -> bool {
        (self.is_called, self.count) = (byte >> 1 == ADDRESS, 0);
        self.is_called
    }

    fn write(&mut self, at: Picos, byte: u8) -> Result<(), Violation> {
        self.count = self.count.saturating_add(1);
        if self.count == 1 {
            self.pointer = usize::from(byte & 3);
            return Violation::when(byte > 3, at, "the LM75's pointer was given a test mode");
        }
        Violation::when(self.pointer == 0, at, "the LM75's temperature was written")?;
        let register = &mut self.registers[self.pointer];
        *register =
            if self.count == 2 { u16::from(byte) << 8 } else { *register | u16::from(byte & 0x80) };
        Ok(())
    }

    fn read(&mut self) -> u8 {
        self.count ^= 1;
        let is_first = self.count == 1 || self.pointer == CONFIGURATION;
        self.registers[self.pointer].to_be_bytes()[usize::from(!is_first)]
    }

    fn stop(&mut self, at: Picos, _: bool) {
        if std::mem::take(&mut self.is_called) {
            self.converting_since = at;
        }
    }
}
