//! The patent's red and green dot matrix, and whether it can be scanned in time.

use super::{CARRIER_HZ, Color, DEVIATION_HZ, Layout, Picture, pins};
use crate::pins::Pinout;
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

const MAX_ROWS: u32 = pins::ROW_N.width();
const MAX_SEGMENTS: u32 = pins::SEGMENT_SELECT.width();
const MAX_CLOCK_HZ: u32 = 100_000_000;
/// Clocks of a dark half that load no segment: two to synchronize, one if that goes metastable,
/// one to start, one to read the SRAM, and one for the last latch to settle.
const OVERHEAD_CLOCKS: u32 = 6;
const CLOCKS_PER_SEGMENT: u32 = 2;

/// The parameters of the `led-interface` core.
///
/// A *segment* is one color of one group of 8 columns: segment `2g` is the red LEDs of group `g`
/// and `2g + 1` the green, with the leftmost column in bit 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatrixParams {
    columns: u32,
    rows: u32,
    clock_hz: u32,
}

impl MatrixParams {
    /// A panel of this size, scanned from an oscillator of `clock_hz`.
    ///
    /// # Errors
    /// If a row's segments cannot all be loaded in the dark half of the fastest carrier period.
    pub fn new(columns: u32, rows: u32, clock_hz: u32) -> Result<Self, ParamError> {
        let fastest_hz = CARRIER_HZ + DEVIATION_HZ;
        let slowest_clock_hz = (OVERHEAD_CLOCKS + 2 * CLOCKS_PER_SEGMENT) * 2 * fastest_hz;
        if !(slowest_clock_hz..=MAX_CLOCK_HZ).contains(&clock_hz) {
            let nearest = clock_hz.clamp(slowest_clock_hz, MAX_CLOCK_HZ);
            let reason = format!("a matrix cannot be scanned from a clock of {clock_hz} Hz");
            return Err(ParamError::new(reason, format!("{nearest} Hz")));
        }
        let dark_clocks = clock_hz / (2 * fastest_hz);
        let slots = (dark_clocks - OVERHEAD_CLOCKS) / CLOCKS_PER_SEGMENT;
        let widest = slots.min(MAX_SEGMENTS) / 2 * 8;
        let nearest = ((columns.clamp(8, widest) + 4) / 8 * 8, rows.clamp(2, MAX_ROWS));
        let reason = if nearest == (columns, rows) {
            return Ok(Self { columns, rows, clock_hz });
        } else if columns / 4 > slots {
            format!(
                "{columns} columns cannot be scanned in time: a row has {} segments, and at \
                 144.1 kHz the dark half of the carrier has room to load {slots}",
                columns / 4
            )
        } else if nearest.1 != rows {
            format!("a matrix has 2 to {MAX_ROWS} rows, not {rows}")
        } else {
            format!("a matrix has 8 to {widest} columns in groups of 8, not {columns}")
        };
        Err(ParamError::new(reason, format!("{}x{}", nearest.0, nearest.1)))
    }

    /// The panel's width in pixels.
    pub fn columns(&self) -> u32 {
        self.columns
    }

    /// The panel's height in pixels.
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// The latches that each row loads.
    pub fn segments(&self) -> u32 {
        self.columns / 4
    }

    /// The shape of its SRAM, and so of its addresses.
    pub fn layout(&self) -> Layout {
        Layout { rows: self.rows, segments: self.segments() }
    }

    /// The fewest clocks that the carrier may stay low for.
    pub fn dark_clocks(&self) -> u32 {
        OVERHEAD_CLOCKS + CLOCKS_PER_SEGMENT * self.segments()
    }

    /// The byte of `picture` that belongs in one segment of one row.
    ///
    /// # Panics
    /// If the picture is smaller than the panel.
    pub fn segment_of(&self, picture: &Picture, row: u32, segment: u32) -> u8 {
        let group = &picture.row(row as usize)[segment as usize / 2 * 8..][..8];
        group.iter().fold(0, |byte, color| byte << 1 | u8::from(color.leds()[segment as usize % 2]))
    }

    /// What the panel shows at power-up: an amber frame around red and green stripes that rise to
    /// the right. Every row is lit and no two neighbors match, so swapped wires show.
    pub fn test_pattern(&self) -> Picture {
        Picture::framed(self.columns, self.rows, Color::Amber, |diagonal| match diagonal % 11 {
            0..=2 => Color::Red,
            5 | 6 => Color::Green,
            _ => Color::Off,
        })
    }

    /// Both pages of the pattern SRAM at power-up, by address: the test pattern, then darkness.
    #[doc(hidden)]
    pub fn power_up_sram(&self) -> Vec<u8> {
        let pattern = self.test_pattern();
        self.layout().sram(|row, segment| self.segment_of(&pattern, row, segment))
    }
}

impl Default for MatrixParams {
    fn default() -> Self {
        Self { columns: 64, rows: 16, clock_hz: OSCILLATOR_HZ }
    }
}

impl Design for MatrixParams {
    const NAME: &'static str = "led-interface";
    const SUMMARY: &'static str =
        "Scans an LED matrix from an FM carrier, and writes it while dark";
    const IS_CORE: bool = true;

    fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let bus = BUS.narrowed(self.layout().bus_bits());
        Pinout {
            inputs: vec![CARRIER, bus, DATA_STROBE, ADDRESS_STROBE, WRITE_PAGE, SHOW_PAGE],
            outputs: vec![
                READY,
                SHOWN_PAGE,
                STALLED,
                OE_N,
                ROW.narrowed(self.layout().row_bits()),
                ROW_N.narrowed(self.rows),
                SEGMENT.narrowed(self.layout().segment_bits()),
                SEGMENT_SELECT.narrowed(self.segments()),
                COLUMN_DATA,
                LATCH,
            ],
            idle: 0,
            rest_high: OE_N.mask(),
            open_drain: None,
        }
    }

    fn options(&self) -> String {
        format!("--size {}x{} --clock-hz {}", self.columns, self.rows, self.clock_hz)
    }

    fn variants() -> Vec<Self> {
        vec![
            Self::default(),
            Self { columns: 40, rows: 7, clock_hz: OSCILLATOR_HZ },
            Self { columns: 128, rows: 20, clock_hz: 2 * OSCILLATOR_HZ },
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(columns: u32, rows: u32) -> String {
        MatrixParams::new(columns, rows, OSCILLATOR_HZ).unwrap_err().to_string()
    }

    #[test]
    fn a_row_that_outlasts_the_dark_half_is_refused_with_the_widest_that_fits() {
        let message = refusal(72, 16);
        assert!(message.contains("cannot be scanned in time"), "{message}");
        assert!(message.ends_with("the nearest that works is 64x16"), "{message}");
        assert!(MatrixParams::new(72, 16, 2 * OSCILLATOR_HZ).is_ok());
    }

    #[test]
    fn odd_sizes_name_their_nearest_neighbor() {
        assert!(refusal(30, 8).ends_with("32x8"));
        assert!(refusal(0, 0).ends_with("8x2"));
        assert!(refusal(u32::MAX, u32::MAX).ends_with("64x32"));
    }

    #[test]
    fn the_slowest_clock_allowed_scans_one_group() {
        let message = MatrixParams::new(8, 8, 0).unwrap_err().to_string();
        assert!(message.ends_with("2882000 Hz"), "{message}");
        assert!(MatrixParams::new(8, 8, 2_882_000).is_ok());
    }

    #[test]
    fn every_variant_passes_its_own_checks() {
        for params in MatrixParams::variants() {
            assert_eq!(MatrixParams::new(params.columns, params.rows, params.clock_hz), Ok(params));
        }
    }
}
