//! A 24C32 EEPROM on a 400 kHz I2C bus.

use glowcast_spec::label::pins::{SCL, SDA_OUT};
use glowcast_spec::time::{MILLISECOND, Picos};
use rand::{RngExt, SeedableRng};

use crate::Random;
use crate::Violation;
use crate::engine::Change;
use crate::i2c::{Bus, Target};

// The part's own figures, not the design's, so that a wrong one there shows.
const PAGE: usize = 32;
const DEVICE: u8 = 0xA0;
const WRITE_CYCLE: Picos = 5 * MILLISECOND;

#[derive(Clone, Debug, Default)]
struct Chip {
    /// Empty if no part is fitted.
    memory: Box<[u8]>,
    /// The bytes that it has been given since its address, up to the two that set `pointer`.
    taken: u8,
    pointer: usize,
    /// The page as it is to be, once a byte has been written to it.
    buffer: Option<[u8; PAGE]>,
    /// The end of the write cycle, and what the page at `pointer` held before it.
    programming: Option<(Picos, [u8; PAGE])>,
}

/// A 24C32. A write rolls over within its page and starts at the stop, and for the 5 ms that it
/// takes the part acknowledges nothing. The default is blank.
#[derive(Clone, Debug)]
pub struct Eeprom {
    chip: Chip,
    bus: Bus,
}

impl Default for Eeprom {
    fn default() -> Self {
        Self::from_bytes(&[])
    }
}

impl Eeprom {
    /// Its size in bytes.
    pub const CAPACITY: usize = 4096;

    /// A part that starts with `bytes`, and is blank after them.
    ///
    /// # Panics
    /// If they are more than [`CAPACITY`](Self::CAPACITY).
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut memory: Box<[u8]> = vec![0xFF; Self::CAPACITY].into();
        memory[..bytes.len()].copy_from_slice(bytes);
        Self { chip: Chip { memory, ..Chip::default() }, bus: Bus::default() }
    }

    /// An empty socket, which has no bytes and never answers.
    pub fn missing() -> Self {
        Self { chip: Chip::default(), bus: Bus::default() }
    }

    /// What it holds, once any write cycle is over.
    pub fn bytes(&self) -> &[u8] {
        &self.chip.memory
    }

    /// Whether it holds the data line low.
    pub fn pulls_sda(&self) -> bool {
        self.bus.part_pulls
    }

    /// Cuts its power. A page that it was programming is left old, new, a mix of both, or garbage.
    pub fn lose_power(&mut self, seed: u64) {
        if let Some((_, old)) = self.chip.programming {
            let mut random = Random::seed_from_u64(seed);
            let (damage, cut) = (random.random_range(0..5), random.random_range(0..PAGE));
            for (place, (new, old)) in self.chip.page().iter_mut().zip(old).enumerate() {
                *new = match damage {
                    0 if place < cut => *new,
                    1 if random.random() => *new,
                    0 | 1 => old,
                    // Erased, with only some of its zeros programmed.
                    2 => *new | random.random::<u8>(),
                    3 if place != cut => *new,
                    _ => random.random(),
                };
            }
        }
        self.power_up();
    }

    /// Starts its time again from zero, with any write cycle finished.
    pub(super) fn power_up(&mut self) {
        self.chip = Chip { memory: std::mem::take(&mut self.chip.memory), ..Chip::default() };
        self.bus = Bus::default();
    }

    /// Lets time pass.
    pub fn wait(&mut self, now: Picos) {
        self.chip.programming.take_if(|(until, _)| *until <= now);
    }

    /// Sees the label's outputs change.
    ///
    /// # Errors
    /// If the bus breaks the timing of fast mode.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        self.wait(at);
        self.bus.see(at, [SCL.is_high(levels), SDA_OUT.is_high(levels)], &mut self.chip)
    }
}

impl Chip {
    fn page(&mut self) -> &mut [u8; PAGE] {
        &mut self.memory.as_chunks_mut().0[self.pointer / PAGE]
    }
}

impl Target for Chip {
    fn start(&mut self, _: Picos) -> bool {
        (self.taken, self.buffer) = (0, None);
        !self.memory.is_empty() && self.programming.is_none()
    }

    fn address(&mut self, byte: u8) -> bool {
        byte & !1 == DEVICE
    }

    fn write(&mut self, _: Picos, byte: u8) -> Result<(), Violation> {
        let pointer = self.pointer;
        self.pointer = match self.taken {
            0 => (usize::from(byte) << 8) % Eeprom::CAPACITY,
            1 => pointer | usize::from(byte),
            _ => {
                let page = *self.page();
                self.buffer.get_or_insert(page)[pointer % PAGE] = byte;
                pointer / PAGE * PAGE + (pointer + 1) % PAGE
            }
        };
        self.taken = 2.min(self.taken + 1);
        Ok(())
    }

    fn read(&mut self) -> u8 {
        let byte = self.memory[self.pointer];
        self.pointer = (self.pointer + 1) % Eeprom::CAPACITY;
        byte
    }

    /// Only a clean one starts a write.
    fn stop(&mut self, at: Picos, is_clean: bool) {
        if let Some(new) = self.buffer.take().filter(|_| is_clean) {
            self.programming = Some((at + WRITE_CYCLE, std::mem::replace(self.page(), new)));
        }
    }
}
