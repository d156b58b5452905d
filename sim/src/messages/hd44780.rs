//! A 16 x 2 LCD module on 5 V with an HD44780U, with R/W grounded and DB0 to DB3 unused.

use glowcast_spec::messages::lcd::{LCD_DATA, LCD_E, LCD_RS};
use glowcast_spec::pins::Levels;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};

use crate::Violation;
use crate::engine::Change;

// The bus's times are those for 2.7 V, which are the longer.
const ENABLE_CYCLE: Picos = 1_000 * NANOSECOND;
const ENABLE_HIGH: Picos = 450 * NANOSECOND;
const ADDRESS_SET_UP: Picos = 60 * NANOSECOND;
const DATA_SET_UP: Picos = 195 * NANOSECOND;
const HOLD: Picos = 20 * NANOSECOND;
const POWER_UP: Picos = 15 * MILLISECOND;
/// After the first and the second function set of the start-up.
const START_UP_WAITS: [Picos; 2] = [4_100 * MICROSECOND, 100 * MICROSECOND];
/// These are for an oscillator of 270 kHz.
const INSTRUCTION: Picos = 37 * MICROSECOND;
const WRITE: Picos = 41 * MICROSECOND;
const HOME: Picos = 1_520 * MICROSECOND;

const LINE: usize = 40;
const COLUMNS: usize = 16;

/// The controller, and the characters that it shows. It does not count on its internal reset, which
/// needs a fast supply: so it must be started by instruction.
#[derive(Clone, Debug)]
pub struct Hd44780 {
    /// From 190, which is the default, to 350.
    pub oscillator_khz: u64,
    levels: Levels,
    /// When RS, the data and E last changed, and when E last rose.
    rs_at: Picos,
    data_at: Picos,
    enable_at: Picos,
    rose_at: Picos,
    busy_until: Picos,
    function_sets: usize,
    is_narrow: bool,
    high_nibble: Option<u8>,
    has_two_lines: bool,
    is_on: bool,
    ram: [[u8; LINE]; 2],
    /// Line x 40 + place, or `None` while it points at the character generator.
    address: Option<usize>,
    goes_right: bool,
    shifts: bool,
    shift: usize,
}

impl Default for Hd44780 {
    fn default() -> Self {
        Self {
            oscillator_khz: 190,
            levels: 0,
            rs_at: 0,
            data_at: 0,
            enable_at: 0,
            rose_at: 0,
            busy_until: POWER_UP,
            function_sets: 0,
            is_narrow: false,
            high_nibble: None,
            has_two_lines: false,
            is_on: false,
            ram: [[0xFF; LINE]; 2],
            address: Some(0),
            goes_right: true,
            shifts: false,
            shift: 0,
        }
    }
}

impl Hd44780 {
    /// Sees the pins change.
    ///
    /// # Errors
    /// If they break the bus's timing, or write while it is busy or before it has been started.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let changed = std::mem::replace(&mut self.levels, levels) ^ levels;
        let after = |then: Picos, least, what| Violation::when(at - then < least, at, what);
        let is_enabled = LCD_E.is_high(levels | changed);
        if LCD_RS.is_high(changed) {
            Violation::when(is_enabled, at, "the LCD's RS changed during a pulse of E")?;
            after(self.enable_at, HOLD, "the LCD's RS was not held after E")?;
            self.rs_at = at;
        }
        if LCD_DATA.is_high(changed) {
            after(
                self.enable_at,
                if is_enabled { 0 } else { HOLD },
                "the LCD's data was not held after E",
            )?;
            self.data_at = at;
        }
        if LCD_E.is_high(changed & levels) {
            after(self.rs_at, ADDRESS_SET_UP, "the LCD's RS was not set up before E")?;
            after(self.rose_at, ENABLE_CYCLE, "the LCD's E came again within 1 us")?;
            (self.enable_at, self.rose_at) = (at, at);
        } else if LCD_E.is_high(changed) {
            after(self.rose_at, ENABLE_HIGH, "the LCD's E was high for under 450 ns")?;
            after(self.data_at, DATA_SET_UP, "the LCD's data was not set up before E fell")?;
            Violation::when(at < self.busy_until, at, "the LCD was written while it was busy")?;
            self.enable_at = at;
            let nibble = LCD_DATA.get(levels) as u8;
            match self.high_nibble.take() {
                None if self.is_narrow => self.high_nibble = Some(nibble),
                high => self.take(
                    at,
                    LCD_RS.is_high(levels),
                    high.map_or(nibble << 4, |it| it << 4 | nibble),
                )?,
            }
        }
        Ok(())
    }

    /// Its two lines, as the A00 character set has them. What is not ASCII or the arrow is U+FFFD.
    pub fn lines(&self) -> [String; 2] {
        let character =
            |line: usize, column: usize| match self.ram[line][(self.shift + column) % LINE] {
                _ if !self.is_on || (line == 1 && !self.has_two_lines) => ' ',
                b'\\' => '¥',
                0x7E => '→',
                code @ 0x20..0x7E => code.into(),
                _ => char::REPLACEMENT_CHARACTER,
            };
        [0, 1].map(|line| (0..COLUMNS).map(|column| character(line, column)).collect())
    }

    fn take(&mut self, at: Picos, is_data: bool, byte: u8) -> Result<(), Violation> {
        let nominal = match byte {
            _ if is_data => WRITE,
            0..4 => HOME,
            _ => INSTRUCTION,
        };
        let takes = nominal * 270 / self.oscillator_khz;
        if self.function_sets < 3 {
            let what = "the LCD was not started with three function sets for 8 bits";
            Violation::when(is_data || byte >> 4 != 3, at, what)?;
            self.busy_until = at + START_UP_WAITS.get(self.function_sets).copied().unwrap_or(takes);
            self.function_sets += 1;
            return Ok(());
        }
        self.busy_until = at + takes;
        let bit = |nth: u8| byte >> nth & 1 == 1;
        match byte {
            _ if is_data => {
                self.address.into_iter().for_each(|at| self.ram[at / LINE][at % LINE] = byte);
                self.move_cursor(self.goes_right);
                if self.shifts {
                    self.move_display(!self.goes_right);
                }
            }
            0 => {}
            1 => {
                (self.ram, self.address, self.shift, self.goes_right) =
                    ([[b' '; LINE]; 2], Some(0), 0, true)
            }
            2..4 => (self.address, self.shift) = (Some(0), 0),
            4..8 => (self.goes_right, self.shifts) = (bit(1), bit(0)),
            8..0x10 => self.is_on = bit(2),
            0x10..0x18 => self.move_cursor(bit(2)),
            0x18..0x20 => self.move_display(bit(2)),
            0x20..0x40 => (self.is_narrow, self.has_two_lines) = (!bit(4), bit(3)),
            0x40..0x80 => self.address = None,
            0x80.. => {
                let place = usize::from(byte & 0x3F);
                Violation::when(place >= LINE, at, "the LCD has no such address")?;
                self.address = Some(usize::from(bit(6)) * LINE + place);
            }
        }
        Ok(())
    }

    fn move_cursor(&mut self, right: bool) {
        self.address =
            self.address.map(|at| (at + if right { 1 } else { 2 * LINE - 1 }) % (2 * LINE));
    }

    fn move_display(&mut self, right: bool) {
        self.shift = (self.shift + if right { LINE - 1 } else { 1 }) % LINE;
    }
}
