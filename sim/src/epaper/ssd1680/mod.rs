//! A black and white e-paper module with an SSD1680.

mod glass;
mod spi;

use std::collections::HashMap;

use glowcast_spec::epaper::module::RESET_N;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND};

use crate::Violation;
use crate::engine::Change;
use glass::{Glass, Phase};
use spi::Spi;

const POWER_UP: Picos = 10 * MILLISECOND;
const RESET_PULSE: Picos = 200 * MICROSECOND;
/// How long either kind of reset keeps it busy.
const RESET: Picos = 2 * MILLISECOND;
/// Assumed, as are the waveforms that a maker stores in the chip.
const FULL_UPDATE: Picos = 2 * SECOND;
const PARTIAL_UPDATE: Picos = 400 * MILLISECOND;
const ROW_BYTES: usize = 22;
const ROWS: usize = 296;

/// The commands that only store their data, and how much each has.
#[rustfmt::skip]
const REGISTERS: [(u8, usize); 16] = [
    (0x01, 3), (0x03, 1), (0x04, 3), (0x10, 1), (0x11, 1), (0x18, 1), (0x21, 2), (0x22, 1),
    (0x2C, 1), (0x32, 153), (0x3C, 1), (0x3F, 1), (0x44, 2), (0x45, 4), (0x4E, 1), (0x4F, 2),
];

/// The chip and its glass, which starts white. It must be reset by its pin before it is used.
#[derive(Clone, Debug)]
pub struct Ssd1680 {
    /// How many times as fast as a real one it finishes an update, for tests that are short of time.
    #[doc(hidden)]
    pub haste: u64,
    size: (usize, usize),
    spi: Spi,
    glass: Glass,
    rams: [Vec<u8>; 2],
    registers: HashMap<u8, Vec<u8>>,
    command: Option<u8>,
    cursor: (usize, usize),
    reset_since: Option<Picos>,
    is_awake: bool,
    busy_until: Picos,
    updating_until: Picos,
    updates: Vec<Picos>,
}

impl Ssd1680 {
    /// A module of this width and height, at power-up.
    pub fn new((columns, rows): (u32, u32)) -> Self {
        let size = (columns as usize, rows as usize);
        Self {
            haste: 1,
            size,
            spi: Spi::default(),
            glass: Glass::new(size.0 * size.1),
            rams: [0x5A, 0xC3].map(|noise| vec![noise; ROW_BYTES * ROWS]),
            registers: HashMap::new(),
            command: None,
            cursor: (0, 0),
            reset_since: None,
            is_awake: false,
            busy_until: 0,
            updating_until: 0,
            updates: Vec::new(),
        }
    }

    /// BUSY is high until this time. In reset and in deep sleep that is for ever.
    pub fn busy_until(&self) -> Picos {
        self.busy_until
    }

    /// The brightness of each pixel at a time, row by row, from 0 for black to 1.
    pub fn gray(&self, now: Picos) -> Vec<Vec<f64>> {
        Vec::from_iter(self.glass.at(now)).chunks(self.size.0).map(Vec::from).collect()
    }

    /// How long each update so far has taken.
    pub fn updates(&self) -> &[Picos] {
        &self.updates
    }

    /// The longest that any pixel has been driven one way, with nothing the other way between.
    pub fn longest_drive(&self) -> Picos {
        self.glass.longest_run
    }

    /// Sees the writer's outputs change.
    ///
    /// # Errors
    /// If they break the bus's timing, talk to a chip that is not ready, cut an update short, or
    /// start one that is not set up.
    pub fn see(&mut self, change: Change) -> Result<(), Violation> {
        let (at, byte) = (change.at, self.spi.see(change)?);
        if !RESET_N.is_high(change.levels) {
            Violation::when(at < self.updating_until, at, "the module was reset during an update")?;
            (self.busy_until, _) = (Picos::MAX, self.reset_since.get_or_insert(at));
            return Ok(());
        }
        if let Some(since) = self.reset_since.take() {
            self.is_awake = at - since >= RESET_PULSE;
            self.reset(at);
        }
        let Some((byte, is_data)) = byte else { return Ok(()) };
        Violation::when(at < POWER_UP, at, "the module was written within 10 ms of power-up")?;
        Violation::when(!self.is_awake, at, "the module was written without a reset to wake it")?;
        Violation::when(at < self.busy_until, at, "the module was written while it was busy")?;
        if is_data { self.take(at, byte) } else { self.obey(at, byte) }
    }

    fn reset(&mut self, at: Picos) {
        (self.registers, self.command, self.cursor, self.busy_until) =
            (HashMap::new(), None, (0, 0), at + RESET);
    }

    /// A register's data, if all of it has been written since the last reset.
    fn register(&self, command: u8) -> Option<&[u8]> {
        self.registers
            .get(&command)
            .filter(|data| REGISTERS.contains(&(command, data.len())))
            .map(Vec::as_slice)
    }

    fn obey(&mut self, at: Picos, command: u8) -> Result<(), Violation> {
        self.command = Some(command);
        match command {
            0x12 => self.reset(at),
            0x20 => return self.activate(at),
            0x24 | 0x26 => {}
            _ if REGISTERS.iter().any(|it| it.0 == command) => {
                drop(self.registers.insert(command, Vec::new()))
            }
            _ => {
                return Violation::when(
                    true,
                    at,
                    &format!("the module's model has no command {command:02X}"),
                );
            }
        }
        Ok(())
    }

    fn take(&mut self, at: Picos, byte: u8) -> Result<(), Violation> {
        let command = self.command.unwrap_or_default();
        if let 0x24 | 0x26 = command {
            return self.store(at, usize::from(command == 0x26), byte);
        }
        let has_room = self.registers.contains_key(&command) && self.register(command).is_none();
        Violation::when(!has_room, at, "the module got more data than its command has")?;
        self.registers.entry(command).or_default().push(byte);
        match (command, self.register(command)) {
            (0x10, Some([1..=255])) => (self.is_awake, self.busy_until) = (false, Picos::MAX),
            (0x4E, Some(&[x])) => self.cursor.0 = x.into(),
            (0x4F, Some(&[low, high])) => self.cursor.1 = u16::from_le_bytes([low, high]).into(),
            _ => {}
        }
        Ok(())
    }

    fn store(&mut self, at: Picos, ram: usize, byte: u8) -> Result<(), Violation> {
        let is_plain = self.register(0x11).is_none_or(|mode| mode == [3]);
        Violation::when(
            !is_plain,
            at,
            "the module's model fills its RAM only rightwards and then down",
        )?;
        let columns =
            self.register(0x44).map_or([0, ROW_BYTES - 1], |it| [it[0], it[1]].map(usize::from));
        let rows = self.register(0x45).map_or([0, ROWS - 1], |it| {
            [0, 2].map(|at| u16::from_le_bytes([it[at], it[at + 1]]).into())
        });
        let (x, y) = self.cursor;
        Violation::when(x >= ROW_BYTES || y >= ROWS, at, "the module was written outside its RAM")?;
        self.rams[ram][y * ROW_BYTES + x] = byte;
        self.cursor = match (x == columns[1], y == rows[1]) {
            (false, _) => (x + 1, y),
            (true, false) => (columns[0], y + 1),
            (true, true) => (columns[0], rows[0]),
        };
        Ok(())
    }

    fn activate(&mut self, at: Picos) -> Result<(), Violation> {
        let sequence = self.register(0x22).map_or(0xFF, |it| it[0]);
        let gates = self
            .register(0x01)
            .map_or(ROWS, |it| usize::from(u16::from_le_bytes([it[0], it[1]])) + 1);
        let [rams, sources] = self.register(0x21).map_or([0, 0], |it| [it[0], it[1]]);
        Violation::when(
            sequence & 0xC4 != 0xC4,
            at,
            "the module was started without its clock, supply or display",
        )?;
        Violation::when(
            gates != self.size.1 || sources != 0x80,
            at,
            "the module was not set to its glass's gates and sources",
        )?;
        let phases = match (sequence & 0x18, self.register(0x32)) {
            (0x10, _) => [[1, -1, 1, -1], [-1; 4], [1; 4], [-1, 1, -1, 1]]
                .map(|it| (FULL_UPDATE / 4, it))
                .into(),
            (0x18, _) => vec![(PARTIAL_UPDATE, [0, 1, -1, 0])],
            (_, Some(waveform)) => phases_of(waveform),
            _ => return Violation::when(true, at, "the module was started with no waveform"),
        };
        let length: Picos = phases.iter().map(|it| it.0).sum();
        let bit = |ram: usize, place: usize| {
            let (x, y) = (place % self.size.0, place / self.size.0);
            let bit = self.rams[ram][y * ROW_BYTES + x / 8] >> (7 - x % 8) & 1;
            // Either RAM can be taken as zeros, or inverted.
            [bit, 0, 1 - bit, 0][usize::from(rams >> (2 + 4 * ram) & 3)]
        };
        self.glass.update(
            at,
            phases,
            (0..self.size.0 * self.size.1).map(|place| bit(1, place) << 1 | bit(0, place)),
        );
        self.updates.push(length);
        (self.busy_until, self.updating_until) =
            (at + length / self.haste, at + length / self.haste);
        Ok(())
    }
}

/// Reads the waveform register: twelve groups, each of two pairs of phases, with their repeats.
fn phases_of(waveform: &[u8]) -> Vec<Phase> {
    let group = |group: usize| {
        let (timing, rate) =
            (&waveform[60 + 7 * group..], waveform[144 + group / 2] >> (4 - group % 2 * 4) & 7);
        let phase = |phase: usize| {
            // The second high voltage is too low to move these pixels.
            let way = |bits: usize| {
                [0, -1, 1, 0][usize::from(waveform[12 * bits + group] >> (6 - 2 * phase) & 3)]
            };
            (
                u64::from(timing[[0, 1, 3, 4][phase]]) * SECOND / (25 * u64::from(rate.max(1))),
                std::array::from_fn(way),
            )
        };
        let pair = |first: usize, repeats: u8| {
            [phase(first), phase(first + 1)].repeat(usize::from(repeats) + 1)
        };
        [pair(0, timing[2]), pair(2, timing[5])].concat().repeat(usize::from(timing[6]) + 1)
    };
    (0..12).flat_map(group).filter(|it| it.0 > 0).collect()
}
