//! The `keypad` design, and where its keys are.

use super::{ScannerParams, Timing, check_baud, digits, pins};
use crate::pins::Pinout;
use crate::{Design, ParamError};

/// The rows of keys. Each pair shares a return line.
pub const ROWS: u8 = 8;
/// The columns of keys. Each has two conductors: one for its odd rows, then one for its even rows.
pub const COLUMNS: u8 = 5;
/// The return lines that the keys take, from the first.
pub const LINES: usize = ROWS as usize / 2;

/// One of the 40 keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    row: u8,
    column: u8,
}

impl Key {
    /// The key at a row and a column, each counted from 1, if there is one.
    pub fn new(row: u8, column: u8) -> Option<Self> {
        ((1..=ROWS).contains(&row) && (1..=COLUMNS).contains(&column))
            .then_some(Self { row, column })
    }

    /// Every key, row by row.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (1..=ROWS).flat_map(|row| (1..=COLUMNS).map(move |column| Self { row, column }))
    }

    /// The key that a byte on `tx` names: its row in the high four bits, its column in the low four.
    pub fn from_byte(byte: u8) -> Option<Self> {
        Self::new(byte >> 4, byte & 15)
    }

    /// Its row, from 1.
    pub fn row(self) -> u8 {
        self.row
    }

    /// Its column, from 1.
    pub fn column(self) -> u8 {
        self.column
    }

    /// The return line under it, from 0.
    pub fn line(self) -> u32 {
        u32::from(self.row - 1) / 2
    }

    /// The position of the conductor that it joins to that line, from 1.
    pub fn position(self) -> u32 {
        u32::from(2 * self.column - self.row % 2)
    }
}

/// The parameters of the `keypad` design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeypadParams(ScannerParams);

impl KeypadParams {
    /// A pad under two digits.
    ///
    /// # Errors
    /// If the scanner or the serial port cannot work with this timing.
    pub fn new(timing: Timing) -> Result<Self, ParamError> {
        let scanner = ScannerParams::new(2 * digits::SEGMENTS, LINES as u32, timing)?;
        check_baud(timing.clock_hz).map(|()| Self(scanner))
    }

    /// The parameters of its scanner.
    pub fn scanner(&self) -> &ScannerParams {
        &self.0
    }
}

impl Default for KeypadParams {
    fn default() -> Self {
        Self::new(Timing::default()).expect("the default timing works")
    }
}

impl Design for KeypadParams {
    const NAME: &'static str = "keypad";
    const SUMMARY: &'static str = "A 40-key pad, scanned over the lines of its LCD";

    fn clock_hz(&self) -> u32 {
        self.0.clock_hz()
    }

    fn pinout(&self) -> Pinout {
        let mut pinout = self.0.board_pinout();
        pinout.outputs.push(pins::TX);
        pinout
    }

    fn options(&self) -> String {
        self.0.timing().options()
    }

    fn variants() -> Vec<Self> {
        let timings = [Timing::default(), Timing::MEDIUM, Timing { t2_us: 3400, ..Timing::SLOW }];
        timings.map(|timing| Self::new(timing).expect("it is within the limits")).into()
    }
}
