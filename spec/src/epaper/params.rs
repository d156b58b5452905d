//! The parameters of the `epaper` design.

use super::{LINE_ROWS, MAX_PASSES, Method, pins};
use crate::pins::Pinout;
use crate::sign::link::{STATUS_MARK, VERSION};
use crate::sign::pins::{RX, TX};
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError, bits_for};

/// A frame's payload is whole pairs of bytes, and a pixel may be one bit.
const COLUMN_STEP: u32 = 16;
const MAX_COLUMNS: u32 = 256;
const MAX_ROWS: u32 = 255;
const SATURATION_US: (u32, u32) = (15, 100_000);
/// In the low four bits of a status's hardware byte.
const PANEL_CODE: u8 = 8;

/// How long the panel's cells take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// The writing time that brings a pixel to full brightness. An erase lasts as long.
    pub saturation_us: u32,
    /// The writing time of a skim.
    pub base_us: u32,
}

impl Default for Timing {
    /// The patent's.
    fn default() -> Self {
        Self { saturation_us: 10_000, base_us: 2_000 }
    }
}

/// The parameters of the `epaper` design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EpaperParams {
    columns: u32,
    rows: u32,
    levels: u32,
    timing: Timing,
}

impl EpaperParams {
    /// A writer for a panel of this size, with so many levels from dark to saturated.
    ///
    /// # Errors
    /// If a number is out of range, or saturating would take over [`MAX_PASSES`] skims.
    pub fn new(columns: u32, rows: u32, levels: u32, timing: Timing) -> Result<Self, ParamError> {
        let width =
            (columns.clamp(COLUMN_STEP, MAX_COLUMNS) + COLUMN_STEP / 2) / COLUMN_STEP * COLUMN_STEP;
        let height = rows.clamp(LINE_ROWS, MAX_ROWS);
        if (width, height) != (columns, rows) {
            let reason = format!(
                "a panel has up to {MAX_COLUMNS} columns in groups of {COLUMN_STEP}, and {LINE_ROWS} to {MAX_ROWS} rows"
            );
            return Err(ParamError::new(reason, format!("{width}x{height}")));
        }
        ParamError::unless_within("the levels", levels, (2, MAX_PASSES + 1), "")?;
        ParamError::unless_within(
            "the saturation time",
            timing.saturation_us,
            SATURATION_US,
            " us",
        )?;
        let bases = (timing.saturation_us.div_ceil(MAX_PASSES), timing.saturation_us);
        ParamError::unless_within(
            "with this saturation time the base time",
            timing.base_us,
            bases,
            " us",
        )?;
        Ok(Self { columns, rows, levels, timing })
    }

    /// Only for laying out pages, of any size.
    pub(super) fn surface(columns: u32, rows: u32, levels: u32) -> Self {
        Self { columns, rows, levels, timing: Timing::default() }
    }

    /// The panel's grids: its width in pixels.
    pub fn columns(&self) -> u32 {
        self.columns
    }

    /// Its cathodes: its height in pixels.
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// Its anodes. The last may cover fewer than [`LINE_ROWS`] rows.
    pub fn text_lines(&self) -> u32 {
        self.rows.div_ceil(LINE_ROWS)
    }

    /// How many brightnesses a pixel can be given, dark included.
    pub fn levels(&self) -> u32 {
        self.levels
    }

    /// How long its cells take.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// The bits of a pixel in a record: 1, 2 or 4.
    #[doc(hidden)]
    pub fn pixel_bits(&self) -> u32 {
        bits_for((self.levels - 1).into()).next_power_of_two()
    }

    /// The bytes that replace one text line: its number, its method, and [`LINE_ROWS`] rows with
    /// the leftmost pixel of each byte in the low bits. `level` takes a column and a row of the
    /// panel, and is not asked about rows that it lacks.
    #[doc(hidden)]
    pub fn record(&self, text_line: u8, method: Method, level: impl Fn(u32, u32) -> u8) -> Vec<u8> {
        let (bits, top) = (self.pixel_bits(), u32::from(text_line) * LINE_ROWS);
        let pixel = |column, row| {
            if row < self.rows { level(column, row).min((self.levels - 1) as u8) } else { 0 }
        };
        let byte =
            |first: u32, row| (0..8 / bits).map(|at| pixel(first + at, row) << (at * bits)).sum();
        let places = (top..top + LINE_ROWS)
            .flat_map(|row| (0..self.row_bytes()).map(move |index| (index, row)));
        [text_line, method as u8]
            .into_iter()
            .chain(places.map(|(index, row)| byte(index * 8 / bits, row)))
            .collect()
    }

    /// How many passes a method makes over the panel.
    #[doc(hidden)]
    pub fn passes(&self, method: Method) -> u32 {
        match method {
            Method::Full | Method::Skim | Method::Timed => 1,
            Method::Scroll => self.timing.saturation_us.div_ceil(self.timing.base_us),
            Method::Equal => self.levels - 1,
            Method::Binary => bits_for((self.levels - 1).into()),
        }
    }
}

#[doc(hidden)]
impl EpaperParams {
    pub fn row_bytes(&self) -> u32 {
        self.columns * self.pixel_bits() / 8
    }

    pub fn row_bits(&self) -> u32 {
        bits_for((self.rows - 1).into())
    }

    pub fn byte_bits(&self) -> u32 {
        bits_for((self.row_bytes() - 1).into())
    }

    /// The bits of one shift, which fill the longest chain.
    #[doc(hidden)]
    pub fn chain(&self) -> u32 {
        self.columns.max(self.rows)
    }

    pub fn saturation_clocks(&self) -> u32 {
        self.timing.saturation_us * (OSCILLATOR_HZ / 1_000_000)
    }

    pub fn base_clocks(&self) -> u32 {
        self.timing.base_us * (OSCILLATOR_HZ / 1_000_000)
    }

    /// The last pass of a scroll, which is cut short at saturation.
    #[doc(hidden)]
    pub fn last_base_clocks(&self) -> u32 {
        self.saturation_clocks() - (self.passes(Method::Scroll) - 1) * self.base_clocks()
    }

    /// The writing time from one level to the next, rounded down.
    #[doc(hidden)]
    pub fn level_clocks(&self) -> u32 {
        self.saturation_clocks() / (self.levels - 1)
    }

    /// The bytes that open its every status: mark, version, hardware, width and height.
    #[doc(hidden)]
    pub fn identity(&self) -> [u8; 5] {
        let hardware = ((self.levels - 1) as u8) << 4 | PANEL_CODE;
        [STATUS_MARK, VERSION, hardware, (self.columns / 8) as u8, self.rows as u8]
    }
}

impl Default for EpaperParams {
    /// 27 lines of text, with no gray.
    fn default() -> Self {
        Self { columns: 240, rows: 243, levels: 2, timing: Timing::default() }
    }
}

impl Design for EpaperParams {
    const NAME: &'static str = "epaper";
    const SUMMARY: &'static str = "A writer for a passive e-paper panel, with skimming and gray";

    fn clock_hz(&self) -> u32 {
        OSCILLATOR_HZ
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        Pinout {
            inputs: vec![RX],
            outputs: vec![
                TX,
                GRID_DATA,
                CATHODE_DATA,
                ANODE_DATA,
                SHIFT_CLOCK,
                LATCH,
                WRITE,
                ERASE,
                BUSY,
            ],
            idle: RX.mask(),
            rest_high: 0,
            open_drain: None,
        }
    }

    fn options(&self) -> String {
        let Self { columns, rows, levels, timing: Timing { saturation_us, base_us } } = self;
        format!(
            "--size {columns}x{rows} --levels {levels} --saturation-us {saturation_us} --base-us {base_us}"
        )
    }

    fn variants() -> Vec<Self> {
        let quick = Timing { saturation_us: 50, base_us: 15 };
        let gray = Self { levels: 16, ..Self::default() };
        let small = Self { columns: 16, rows: 22, levels: 6, timing: quick };
        vec![Self::default(), gray, small, Self { columns: 48, rows: 9, levels: 4, timing: quick }]
    }
}
