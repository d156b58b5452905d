//! HUB08 and HUB75 panels, which take their columns through shift registers.

use std::fmt;
use std::str::FromStr;

use super::{CARRIER_HZ, Color, DEVIATION_HZ, Layout, Palette, Picture, pins};
use crate::ParamError;
use crate::pins::Pin;
use crate::time::OSCILLATOR_HZ;

/// A driver chip has 16 outputs.
const CHIP_COLUMNS: u32 = 16;
const COLUMNS: (u32, u32) = (32, 256);
/// The shortest carrier period, in whole clocks.
const PERIOD_CLOCKS: u32 = OSCILLATOR_HZ / (CARRIER_HZ + DEVIATION_HZ);
/// The least time that the light is out for before the row changes: that of the synchronizer.
const SYNC_CLOCKS: u32 = 2;
/// Clocks of a dark half that are no dead time: up to two before the first that is surely dark,
/// and the latch pulse.
const OVERHEAD_CLOCKS: u32 = 3;
const NS_PER_S: u64 = 1_000_000_000;

/// The plug on a panel, which tells its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Connector {
    /// Red and green, with four address lines.
    Hub08,
    /// Red, green and blue, with up to five.
    Hub75,
}

impl fmt::Display for Connector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["hub08", "hub75"][*self as usize])
    }
}

/// The colors that a panel really lights from its R, G and B pins, written like `rbg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColorOrder([u8; 3]);

impl ColorOrder {
    /// For each pin, its LED: 0 for red, 1 for green and 2 for blue.
    pub fn leds(self) -> [u8; 3] {
        self.0
    }
}

impl Default for ColorOrder {
    fn default() -> Self {
        Self([0, 1, 2])
    }
}

impl fmt::Display for ColorOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&led| f.write_str(["r", "g", "b"][usize::from(led)]))
    }
}

impl FromStr for ColorOrder {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].map(Self);
        let names = |order: &Self| {
            let name = order.to_string();
            [&name[..], name.trim_end_matches('b')].iter().any(|it| it.eq_ignore_ascii_case(text))
        };
        orders.into_iter().find(names).ok_or("write r, g and b in some order, like rbg")
    }
}

/// A HUB08 or HUB75 panel, or a chain of them.
///
/// A *segment* is one column of a scanned row. Its byte has the red, green and blue of the upper
/// half in bits 0 to 2, and those of the lower half in bits 3 to 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HubParams {
    connector: Connector,
    columns: u32,
    rows: u32,
    color_order: ColorOrder,
    inverts_data: bool,
    inverts_oe: bool,
    dead_time_ns: u32,
    has_fm6126a: bool,
}

impl HubParams {
    /// The dead time unless another is asked for: the least that other drivers leave.
    pub const DEAD_TIME_NS: u32 = 250;

    /// A chain of this size in all, with no quirks.
    ///
    /// # Errors
    /// If no such panels are made, or the chain is too long.
    pub fn new(connector: Connector, columns: u32, rows: u32) -> Result<Self, ParamError> {
        let (heights, listed): (&[u32], _) = match connector {
            Connector::Hub08 => (&[16, 32], "16 or 32"),
            Connector::Hub75 => (&[16, 32, 64], "16, 32 or 64"),
        };
        let height = heights.iter().copied().min_by_key(|it| it.abs_diff(rows)).unwrap_or(rows);
        let width =
            (columns.clamp(COLUMNS.0, COLUMNS.1) + CHIP_COLUMNS / 2) / CHIP_COLUMNS * CHIP_COLUMNS;
        let reason = if height != rows {
            format!("a {connector} panel has {listed} rows, not {rows}")
        } else if width != columns {
            format!("a chain has 32 to 256 columns in groups of {CHIP_COLUMNS}, not {columns}")
        } else {
            return Ok(Self {
                connector,
                columns,
                rows,
                color_order: ColorOrder::default(),
                inverts_data: false,
                inverts_oe: false,
                dead_time_ns: Self::DEAD_TIME_NS,
                has_fm6126a: false,
            });
        };
        Err(ParamError::new(reason, format!("{width}x{height}")))
    }

    /// The same with its color pins in another order.
    ///
    /// # Errors
    /// If that needs blue of a panel that has none.
    pub fn with_color_order(self, color_order: ColorOrder) -> Result<Self, ParamError> {
        if self.connector == Connector::Hub08 && color_order.0[2] != 2 {
            return Err(ParamError::new("a hub08 panel can only swap red and green", "gr"));
        }
        Ok(Self { color_order, ..self })
    }

    /// The same, lighting an LED for a low color pin if `data`, and its rows for a high `oe_n` if `oe`.
    #[must_use]
    pub fn with_inversion(self, data: bool, oe: bool) -> Self {
        Self { inverts_data: data, inverts_oe: oe, ..self }
    }

    /// The same, kept dark for at least this long before and after its row changes.
    ///
    /// # Errors
    /// If twice that does not fit in the dark half of the fastest carrier.
    pub fn with_dead_time(self, dead_time_ns: u32) -> Result<Self, ParamError> {
        let clocks = u64::from((PERIOD_CLOCKS / 2 - OVERHEAD_CLOCKS) / 2);
        let longest = clocks * NS_PER_S / u64::from(OSCILLATOR_HZ);
        if u64::from(dead_time_ns) > longest {
            let reason =
                format!("at 144.1 kHz the dark half has no room for {dead_time_ns} ns twice");
            return Err(ParamError::new(reason, format!("{longest} ns")));
        }
        Ok(Self { dead_time_ns, ..self })
    }

    /// The same, with or without FM6126A drivers, which stay dark until they are set up.
    #[must_use]
    pub fn with_fm6126a(self, has_fm6126a: bool) -> Self {
        Self { has_fm6126a, ..self }
    }

    /// Its kind.
    pub fn connector(&self) -> Connector {
        self.connector
    }

    /// The chain's width in pixels.
    pub fn columns(&self) -> u32 {
        self.columns
    }

    /// Its height in pixels.
    pub fn rows(&self) -> u32 {
        self.rows
    }
}

#[doc(hidden)]
impl HubParams {
    /// What each set-up pass sends to every FM6126A, high bit first, and for how many of the
    /// chain's last clocks it holds the latch high.
    #[doc(hidden)]
    pub const FM6126A_SET_UP: [(u16, u32); 2] = [(0x7FFF, 11), (0x0040, 12)];

    /// They are repeated after this many rows: every 0.16 to 1.1 s, by the width of the chain.
    pub const SET_UP_INTERVAL: u32 = 1 << 14;

    pub fn color_order(&self) -> ColorOrder {
        self.color_order
    }

    pub fn inverts_data(&self) -> bool {
        self.inverts_data
    }

    pub fn inverts_oe(&self) -> bool {
        self.inverts_oe
    }

    pub fn dead_time_ns(&self) -> u32 {
        self.dead_time_ns
    }

    pub fn has_fm6126a(&self) -> bool {
        self.has_fm6126a
    }

    /// Two rows shine at once, except on a 16-row HUB08 panel, which scans all of its own.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        let rows = if self.connector == Connector::Hub08 { 16 } else { self.rows / 2 };
        Layout { rows, segments: self.columns }
    }

    /// A bit for each of [`pins::COLORS`] that the panel has.
    #[doc(hidden)]
    pub fn color_pins(&self) -> u8 {
        let half = if self.connector == Connector::Hub08 { 0b011 } else { 0b111 };
        if self.layout().rows == self.rows { half } else { half | half << 3 }
    }

    /// The dead time in clocks.
    #[doc(hidden)]
    pub fn dead_clocks(&self) -> u32 {
        (u64::from(self.dead_time_ns) * u64::from(OSCILLATOR_HZ)).div_ceil(NS_PER_S) as u32
    }

    /// The fewest clocks that the carrier may stay low for.
    #[doc(hidden)]
    pub fn dark_clocks(&self) -> u32 {
        2 * self.dead_clocks().max(SYNC_CLOCKS + 1) + OVERHEAD_CLOCKS
    }

    /// From seeing the dark until the row changes.
    #[doc(hidden)]
    pub fn wait_clocks(&self) -> u32 {
        self.dead_clocks().max(SYNC_CLOCKS + 1) - SYNC_CLOCKS
    }

    /// The carrier periods for which each row is shown: enough at the fastest for the next to
    /// shift in. A fixed count keeps all rows equally bright, whatever the sound.
    #[doc(hidden)]
    pub fn hold_periods(&self, clocks_per_column: u32) -> u32 {
        // Ten clocks cover the latch pulse, starting the shift and finishing it.
        (self.wait_clocks() + clocks_per_column * self.columns + 10).div_ceil(PERIOD_CLOCKS)
    }

    pub fn power_up_sram(&self) -> Vec<u8> {
        let pattern = self.test_pattern();
        self.layout().sram(|row, column| self.segment_of(&pattern, row, column))
    }
}

impl HubParams {
    pub(super) fn palette(&self) -> Palette {
        if self.connector == Connector::Hub08 { Palette::RedGreen } else { Palette::Rgb }
    }

    /// A frame of the brightest color around stripes of red, green and any blue, in that order.
    pub(super) fn test_pattern(&self) -> Picture {
        let stripes = [Color::Red, Color::Green, Color::Blue];
        let colors = self.palette().colors();
        Picture::framed(self.columns, self.rows, colors[colors.len() - 1], |diagonal| {
            let stripe = stripes.get(diagonal % 17 / 4).filter(|_| diagonal % 17 % 4 != 3);
            stripe.copied().filter(|color| colors.contains(color)).unwrap_or(Color::Off)
        })
    }

    pub(super) fn segment_of(&self, picture: &Picture, row: u32, column: u32) -> u8 {
        let rows = (row..self.rows).step_by(self.layout().rows as usize);
        let colors = rows.map(|row| picture.row(row as usize)[column as usize] as u8);
        colors.zip([0, 3]).fold(0, |byte, (color, shift)| byte | color << shift) & self.color_pins()
    }

    pub(super) fn outputs(&self) -> Vec<Pin> {
        let colors = (0..).zip(pins::COLORS).filter(|(bit, _)| self.color_pins() >> bit & 1 == 1);
        let address = pins::ADDRESS.narrowed(self.layout().row_bits());
        colors.map(|(_, pin)| pin).chain([address, pins::SHIFT_CLOCK, pins::LATCH]).collect()
    }

    pub(super) fn options(&self) -> String {
        let quirks = [
            (
                self.color_order != ColorOrder::default(),
                format!(" --color-order {}", self.color_order),
            ),
            (self.inverts_data, " --invert-data".to_owned()),
            (self.inverts_oe, " --invert-oe".to_owned()),
            (
                self.dead_time_ns != Self::DEAD_TIME_NS,
                format!(" --dead-time {}", self.dead_time_ns),
            ),
            (self.has_fm6126a, " --fm6126a".to_owned()),
        ];
        let quirks: String = quirks.into_iter().filter(|(has, _)| *has).map(|(_, it)| it).collect();
        format!("--panel {} --size {}x{}{quirks}", self.connector, self.columns, self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_work_is_refused_with_the_nearest_that_can() {
        let refusal = |result: Result<HubParams, ParamError>| result.unwrap_err().to_string();
        assert!(refusal(HubParams::new(Connector::Hub75, 320, 32)).ends_with("256x32"));
        assert!(refusal(HubParams::new(Connector::Hub75, 60, 0)).ends_with("64x16"));
        assert!(refusal(HubParams::new(Connector::Hub08, 64, 64)).ends_with("64x32"));
        let panel = HubParams::new(Connector::Hub08, 64, 32).unwrap();
        assert!(refusal(panel.with_dead_time(u32::MAX)).ends_with("1583 ns"));
        assert!(refusal(panel.with_color_order("bgr".parse().unwrap())).ends_with("gr"));
        assert!(panel.with_color_order("GR".parse().unwrap()).is_ok());
        assert!("rrb".parse::<ColorOrder>().is_err());
    }

    #[test]
    fn a_byte_is_one_column_of_both_halves() {
        let picture = Picture::from_fn(32, 16, |x, y| match (x, y) {
            (5, 1) => Color::Cyan,
            (5, 9) => Color::Red,
            _ => Color::Off,
        });
        let [hub08, hub75] =
            [Connector::Hub08, Connector::Hub75].map(|it| HubParams::new(it, 32, 16).unwrap());
        assert_eq!(hub75.segment_of(&picture, 1, 5), 0b001_110);
        assert_eq!([1, 9].map(|row| hub08.segment_of(&picture, row, 5)), [0b010, 0b001]);
    }
}
