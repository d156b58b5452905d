//! A 128 x 64 OLED module with an SSD1306 on I2C, at address 3C, powered by its own charge pump.

use glowcast_spec::label::pins::{SCL, SDA_OUT};
use glowcast_spec::time::{MILLISECOND, Picos};

use crate::Violation;
use crate::engine::Change;
use crate::i2c::{Bus, Target};

const ADDRESS: u8 = 0x3C;
const COLUMNS: usize = 128;
const ROWS: usize = 64;
/// A module has no reset pin, but an RC that holds the chip in reset for about this long.
const RESET: Picos = 20 * MILLISECOND;

/// Each row from the top, with its leftmost pixel in bit 0.
pub type Pixels = [u128; ROWS];

/// The module. The default is at power-up, with its RAM full of noise.
#[derive(Clone, Debug, Default)]
pub struct Ssd1306 {
    chip: Chip,
    bus: Bus,
}

#[derive(Clone, Debug)]
struct Chip {
    awake_at: Picos,
    ram: Vec<u8>,
    /// The control byte that stands.
    control: Option<u8>,
    /// A command whose arguments are still to come.
    command: Vec<u8>,
    /// Horizontal is 0, vertical 1 and page 2.
    mode: u8,
    /// For the column and the page: where it is, and its first and last.
    cursor: [[usize; 3]; 2],
    flips: [bool; 2],
    first_row: [usize; 2],
    rows: usize,
    rows_alternate: bool,
    pumps: bool,
    is_on: bool,
    inverts: bool,
    all_lit: bool,
    showing: Option<Pixels>,
    shown: Vec<(Picos, Pixels)>,
}

impl Default for Chip {
    fn default() -> Self {
        Self {
            awake_at: RESET,
            ram: (0..COLUMNS * ROWS / 8).map(|at| (at * at / 3) as u8).collect(),
            control: None,
            command: Vec::new(),
            mode: 2,
            cursor: [[0, 0, COLUMNS - 1], [0, 0, 7]],
            flips: [false; 2],
            first_row: [0; 2],
            rows: ROWS,
            rows_alternate: true,
            pumps: false,
            is_on: false,
            inverts: false,
            all_lit: false,
            showing: None,
            shown: Vec::new(),
        }
    }
}

impl Ssd1306 {
    /// One that gets its power at time `at`, and answers nothing until it is out of reset.
    pub fn powered_at(at: Picos) -> Self {
        Self {
            chip: Chip { awake_at: at.saturating_add(RESET), ..Chip::default() },
            bus: Bus::default(),
        }
    }

    /// Whether it holds the data line low.
    pub fn pulls_sda(&self) -> bool {
        self.bus.part_pulls
    }

    /// Sees the label's outputs change.
    ///
    /// # Errors
    /// If the bus breaks the timing of fast mode, or a command is unknown or out of order.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        self.bus.see(at, [SCL.is_high(levels), SDA_OUT.is_high(levels)], &mut self.chip)
    }

    /// What it showed after the last transfer, if it was on.
    pub fn showing(&self) -> Option<Pixels> {
        self.chip.showing
    }

    /// Takes the changes of that since the last call.
    pub fn take(&mut self) -> Vec<(Picos, Pixels)> {
        std::mem::take(&mut self.chip.shown)
    }
}

impl Chip {
    fn obey(&mut self, at: Picos) -> Result<(), Violation> {
        let range =
            |first: u8, last: u8, mask: u8| [first, first, last].map(|it| usize::from(it & mask));
        let [column, page] = &mut self.cursor;
        match self.command[..] {
            [0x20 | 0x21 | 0x22 | 0x81 | 0x8D | 0xA8 | 0xD3 | 0xD5 | 0xD9 | 0xDA | 0xDB]
            | [0x21 | 0x22, _] => return Ok(()),
            [low @ 0x00..=0x0F] => column[0] = column[0] & 0x70 | usize::from(low),
            [high @ 0x10..=0x17] => column[0] = column[0] & 0x0F | usize::from(high & 7) << 4,
            [0x20, mode @ 0..=2] => self.mode = mode,
            [0x21, first, last] => *column = range(first, last, 0x7F),
            [0x22, first, last] => *page = range(first, last, 7),
            [row @ 0x40..=0x7F] => self.first_row[0] = usize::from(row & 0x3F),
            [0xD3, rows] => self.first_row[1] = usize::from(rows & 0x3F),
            [0x8D, pump @ (0x10 | 0x14)] => self.pumps = pump == 0x14,
            [code @ (0xA0 | 0xA1)] => self.flips[0] = code == 0xA1,
            [code @ (0xC0 | 0xC8)] => self.flips[1] = code == 0xC8,
            [code @ (0xA4 | 0xA5)] => self.all_lit = code == 0xA5,
            [code @ (0xA6 | 0xA7)] => self.inverts = code == 0xA7,
            [0xA8, last @ 15..=63] => self.rows = usize::from(last) + 1,
            [0xAE] => self.is_on = false,
            [0xAF] => {
                Violation::when(!self.pumps, at, "the OLED was turned on before its charge pump")?;
                self.is_on = true;
            }
            [code @ 0xB0..=0xB7] => page[0] = usize::from(code & 7),
            [0xDA, wiring] => self.rows_alternate = wiring & 0x30 == 0x10,
            // These set only how bright it is, or stop scrolling, or do nothing.
            [0x81 | 0xD5 | 0xD9 | 0xDB, _] | [0x2E | 0xE3] => {}
            _ => {
                return Violation::when(
                    true,
                    at,
                    &format!("the OLED's model has no command {:02X?}", self.command),
                );
            }
        }
        self.command.clear();
        Ok(())
    }

    fn store(&mut self, byte: u8) {
        // The flip of the columns acts on what is written, and not on what is there.
        let [[column, ..], [page, ..]] = self.cursor;
        self.ram[page * COLUMNS + if self.flips[0] { column } else { COLUMNS - 1 - column }] = byte;
        let order: &[usize] = [&[0, 1][..], &[1, 0], &[0]][usize::from(self.mode)];
        for &axis in order {
            let [place, first, last] = &mut self.cursor[axis];
            let wraps = *place >= *last;
            *place = if wraps { *first } else { *place + 1 };
            if !wraps {
                break;
            }
        }
    }

    /// The glass is mounted so that both flips put the RAM's first pixel at the top left.
    fn pixels(&self) -> Pixels {
        std::array::from_fn(|y| {
            let common = if self.rows_alternate { y } else { y / 2 + y % 2 * ROWS / 2 };
            let scanned = if self.flips[1] { common } else { ROWS - 1 - common };
            let row = (scanned + self.first_row[0] + self.first_row[1]) % ROWS;
            let is_set = |x: usize| self.ram[row / 8 * COLUMNS + x] >> (row % 8) & 1 == 1;
            let lit = (0..COLUMNS)
                .filter(|&x| scanned < self.rows && (self.all_lit || is_set(x) != self.inverts));
            lit.map(|x| 1 << x).sum()
        })
    }
}

impl Target for Chip {
    fn start(&mut self, at: Picos) -> bool {
        self.control = None;
        at >= self.awake_at
    }

    /// It cannot be read over I2C.
    fn address(&mut self, byte: u8) -> bool {
        byte == ADDRESS << 1
    }

    fn write(&mut self, at: Picos, byte: u8) -> Result<(), Violation> {
        let Some(control) = self.control else {
            self.control = Some(byte);
            return Violation::when(
                byte & 0x3F != 0,
                at,
                "the OLED's control byte has low bits set",
            );
        };
        self.control.take_if(|_| control & 0x80 != 0);
        if control & 0x40 != 0 {
            self.store(byte);
            return Ok(());
        }
        self.command.push(byte);
        self.obey(at)
    }

    fn read(&mut self) -> u8 {
        u8::MAX
    }

    fn stop(&mut self, at: Picos, _: bool) {
        if self.control.take().is_some() {
            let now = (self.is_on && self.pumps).then(|| self.pixels());
            if std::mem::replace(&mut self.showing, now) != now {
                self.shown.push((at, now.unwrap_or([0; ROWS])));
            }
        }
    }
}
