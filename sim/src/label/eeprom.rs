//! A 24C32 EEPROM on a 400 kHz I2C bus.

use glowcast_spec::label::pins::{SCL, SDA_OUT};
use glowcast_spec::time::{MILLISECOND, NANOSECOND, Picos};
use rand::{RngExt, SeedableRng};

use crate::Random;
use crate::Violation;
use crate::engine::Change;

// The part's own figures, not the design's, so that a wrong one there shows.
const PAGE: usize = 32;
const DEVICE: u8 = 0xA0;
const WRITE_CYCLE: Picos = 5 * MILLISECOND;
const CLOCK_PERIOD: Picos = 2500 * NANOSECOND;
const CLOCK_LOW: Picos = 1300 * NANOSECOND;
/// Also the set-up and hold time of a start, and the set-up time of a stop.
const CLOCK_HIGH: Picos = 600 * NANOSECOND;
const BUS_FREE: Picos = 1300 * NANOSECOND;
const DATA_SET_UP: Picos = 100 * NANOSECOND;

/// What the byte on the bus is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    /// Not for this part, which waits for a start.
    #[default]
    Ignored,
    Device,
    High,
    Low,
    Written,
    Read,
}

/// All that is forgotten without power.
#[derive(Clone, Debug, Default)]
struct Bus {
    scl_is_low: bool,
    master_pulls: bool,
    part_pulls: bool,
    rose_at: Option<Picos>,
    fell_at: Option<Picos>,
    data_at: Option<Picos>,
    started_at: Option<Picos>,
    stopped_at: Option<Picos>,
    stage: Stage,
    /// The rises of the clock in this byte, of nine.
    clocks: u8,
    shifter: u8,
    acknowledged: bool,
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
    /// Empty if no part is fitted.
    memory: Box<[u8]>,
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
    /// How long after the clock falls it changes the data line: the longest that it may take.
    pub(crate) const ACCESS_TIME: Picos = 900 * NANOSECOND;

    /// A part that starts with `bytes`, and is blank after them.
    ///
    /// # Panics
    /// If they are more than [`CAPACITY`](Self::CAPACITY).
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut memory: Box<[u8]> = vec![0xFF; Self::CAPACITY].into();
        memory[..bytes.len()].copy_from_slice(bytes);
        Self { memory, bus: Bus::default() }
    }

    /// An empty socket, which has no bytes and never answers.
    pub fn missing() -> Self {
        Self { memory: Box::default(), bus: Bus::default() }
    }

    /// What it holds, once any write cycle is over.
    pub fn bytes(&self) -> &[u8] {
        &self.memory
    }

    /// Whether it is in a write cycle.
    fn is_programming(&self) -> bool {
        self.bus.programming.is_some()
    }

    /// Whether it holds the data line low.
    pub fn pulls_sda(&self) -> bool {
        self.bus.part_pulls
    }

    /// Cuts its power. A page that it was programming is left old, new, a mix of both, or garbage.
    pub fn lose_power(&mut self, seed: u64) {
        if let Some((_, old)) = self.bus.programming {
            let mut random = Random::seed_from_u64(seed);
            let (damage, cut) = (random.random_range(0..5), random.random_range(0..PAGE));
            for (place, (new, old)) in self.page().iter_mut().zip(old).enumerate() {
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
        self.bus = Bus::default();
    }

    /// Lets time pass.
    pub fn wait(&mut self, now: Picos) {
        self.bus.programming.take_if(|(until, _)| *until <= now);
    }

    /// Sees the label's outputs change.
    ///
    /// # Errors
    /// If the bus breaks the timing of fast mode.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let (scl_is_low, pulls) = (!SCL.is_high(levels), !SDA_OUT.is_high(levels));
        let (clock_moves, data_moves) =
            (scl_is_low != self.bus.scl_is_low, pulls != self.bus.master_pulls);
        Violation::when(clock_moves && data_moves, at, "SDA changed together with SCL")?;
        let after = |event: Option<Picos>, least, what| {
            Violation::when(event.is_some_and(|then| at - then < least), at, what)
        };
        self.wait(at);
        let bus = &mut self.bus;
        (bus.scl_is_low, bus.master_pulls) = (scl_is_low, pulls);
        if clock_moves && scl_is_low {
            after(bus.rose_at, CLOCK_HIGH, "SCL was high for less than 0.6 us")?;
            after(bus.started_at, CLOCK_HIGH, "a start was held for less than 0.6 us")?;
            bus.fell_at = Some(at);
            self.fall();
        } else if clock_moves {
            after(bus.fell_at, CLOCK_LOW, "SCL was low for less than 1.3 us")?;
            after(bus.rose_at, CLOCK_PERIOD, "SCL ran faster than 400 kHz")?;
            after(bus.data_at, DATA_SET_UP, "SDA was set up for less than 100 ns")?;
            bus.rose_at = Some(at);
            bus.rise();
        } else if data_moves && (scl_is_low || bus.part_pulls) {
            bus.data_at = Some(at);
        } else if data_moves {
            after(bus.rose_at, CLOCK_HIGH, "a start or stop was set up for less than 0.6 us")?;
            if pulls {
                after(bus.stopped_at, BUS_FREE, "the bus was free for less than 1.3 us")?;
                self.start(at);
            } else {
                self.stop(at);
            }
        }
        Ok(())
    }

    fn page(&mut self) -> &mut [u8; PAGE] {
        &mut self.memory.as_chunks_mut().0[self.bus.pointer / PAGE]
    }

    fn start(&mut self, at: Picos) {
        let listens = !self.memory.is_empty() && !self.is_programming();
        let bus = &mut self.bus;
        bus.stage = if listens { Stage::Device } else { Stage::Ignored };
        (bus.started_at, bus.clocks, bus.buffer) = (Some(at), 0, None);
    }

    /// Only a stop that comes straight after an acknowledge starts a write.
    fn stop(&mut self, at: Picos) {
        if let Some(new) = self.bus.buffer.take().filter(|_| self.bus.clocks == 1) {
            self.bus.programming = Some((at + WRITE_CYCLE, std::mem::replace(self.page(), new)));
        }
        (self.bus.stage, self.bus.stopped_at) = (Stage::Ignored, Some(at));
    }

    fn fall(&mut self) {
        if self.bus.clocks == 9 {
            self.bus.clocks = 0;
            if self.bus.stage == Stage::Read && self.bus.acknowledged {
                self.bus.shifter = self.memory[self.bus.pointer];
                self.bus.pointer = (self.bus.pointer + 1) % Self::CAPACITY;
            } else if self.bus.stage == Stage::Read {
                self.bus.stage = Stage::Ignored;
            }
        }
        self.bus.part_pulls = match (self.bus.stage, self.bus.clocks) {
            (Stage::Read, 0..8) => self.bus.shifter & 0x80 == 0,
            (Stage::Read | Stage::Ignored, _) => false,
            (_, clocks) => clocks == 8 && self.take(self.bus.shifter),
        };
    }

    /// Returns whether it acknowledges the byte.
    fn take(&mut self, byte: u8) -> bool {
        let pointer = self.bus.pointer;
        (self.bus.stage, self.bus.pointer) = match self.bus.stage {
            Stage::Device if byte == DEVICE => (Stage::High, pointer),
            Stage::Device if byte == DEVICE | 1 => (Stage::Read, pointer),
            Stage::High => (Stage::Low, (usize::from(byte) << 8) % Self::CAPACITY),
            Stage::Low => (Stage::Written, pointer | usize::from(byte)),
            Stage::Written => {
                let page = *self.page();
                self.bus.buffer.get_or_insert(page)[pointer % PAGE] = byte;
                (Stage::Written, pointer / PAGE * PAGE + (pointer + 1) % PAGE)
            }
            _ => (Stage::Ignored, pointer),
        };
        self.bus.stage != Stage::Ignored
    }
}

impl Bus {
    fn rise(&mut self) {
        let is_low = self.master_pulls || self.part_pulls;
        self.clocks += 1;
        if self.clocks == 9 {
            self.acknowledged = is_low;
        } else {
            self.shifter = self.shifter << 1 | u8::from(!is_low);
        }
    }
}
