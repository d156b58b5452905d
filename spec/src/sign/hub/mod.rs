//! HUB08 and HUB75 panels, which take their columns through shift registers.

mod arrangement;
mod chips;
mod color_order;
mod multiplex;
mod names;
mod timing;

use std::fmt;

pub use arrangement::{Arrangement, Mirror, Rotation, Wall};
pub use chips::{Driver, RowSelect};
pub use color_order::ColorOrder;
pub use multiplex::Multiplex;

use super::{Color, Frame, Layout, Palette, Picture, pins};
use crate::ParamError;
use crate::pins::Pin;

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

/// A HUB08 or HUB75 panel, or a chain of them.
///
/// A *segment* is one column of a scanned row. Its byte has the red, green and blue of the upper
/// half in bits 0 to 2, and those of the lower half in bits 3 to 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HubParams {
    connector: Connector,
    arrangement: Arrangement,
    color_order: ColorOrder,
    inverts_data: bool,
    inverts_oe: bool,
    dead_time_ns: u32,
    row_select: RowSelect,
    driver: Driver,
}

impl HubParams {
    /// The dead time unless another is asked for: the least that other drivers leave.
    pub const DEAD_TIME_NS: u32 = 250;

    /// A chain of this size in all, with no quirks.
    ///
    /// # Errors
    /// If no such panels are made, or the chain is too long.
    pub fn new(connector: Connector, columns: u32, rows: u32) -> Result<Self, ParamError> {
        Self::arranged(connector, Arrangement::new(columns, rows))
    }

    /// A chain that may be multiplexed, folded into a wall, turned or mirrored.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if the panels do not suit their mapper or their wall.
    pub fn arranged(connector: Connector, arrangement: Arrangement) -> Result<Self, ParamError> {
        arrangement.check(connector)?;
        Ok(Self {
            connector,
            arrangement,
            color_order: ColorOrder::default(),
            inverts_data: false,
            inverts_oe: false,
            dead_time_ns: Self::DEAD_TIME_NS,
            row_select: RowSelect::default(),
            driver: Driver::default(),
        })
    }

    /// The same in another arrangement, which the same gateware can drive.
    ///
    /// # Errors
    /// As [`arranged`](Self::arranged), and if that has another shift register or scan.
    pub fn rearranged(self, arrangement: Arrangement) -> Result<Self, ParamError> {
        let other = Self::arranged(self.connector, arrangement)?;
        if arrangement.line() == self.arrangement.line() {
            return Ok(Self { arrangement, ..self });
        }
        let [built, wanted] = [self, other].map(|it| it.layout());
        let reason = format!(
            "the sign shifts {} columns and scans {} rows, and these panels need {} and {}",
            built.segments, built.rows, wanted.segments, wanted.rows
        );
        Err(ParamError::new(reason, format!("a new build with {}", arrangement.options())))
    }

    /// The same with its color pins in another order.
    ///
    /// # Errors
    /// If that needs blue of a panel that has none.
    pub fn with_color_order(self, color_order: ColorOrder) -> Result<Self, ParamError> {
        if self.connector == Connector::Hub08 && color_order.leds()[2] != 2 {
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
        Self { dead_time_ns, ..self }.with_time_to_spare()
    }

    /// The same with these chips on its columns.
    #[must_use]
    pub fn with_driver(self, driver: Driver) -> Self {
        Self { driver, ..self }
    }

    /// The same [with drivers](Self::with_driver) that are FM6126As, or else plain.
    #[must_use]
    pub fn with_fm6126a(self, has_fm6126a: bool) -> Self {
        self.with_driver(if has_fm6126a { Driver::Fm6126a } else { Driver::Plain })
    }

    /// The same, with its row chosen in this way.
    ///
    /// # Errors
    /// If that cannot reach all its rows, or leaves no room for its dead time.
    pub fn with_row_select(self, row_select: RowSelect) -> Result<Self, ParamError> {
        let rows = self.layout().rows;
        if self.connector == Connector::Hub08 && row_select != RowSelect::Binary {
            return Err(ParamError::new("a hub08 panel's row is binary", "--panel hub75"));
        }
        if row_select == RowSelect::Direct && rows > 4 {
            let reason =
                format!("direct row select has lines for 4 rows, and this scan has {rows}");
            let nearest = "--row-select binary, or a 16-row panel with --multiplex";
            return Err(ParamError::new(reason, nearest));
        }
        Self { row_select, ..self }.with_time_to_spare()
    }

    /// Its kind.
    pub fn connector(&self) -> Connector {
        self.connector
    }

    /// Its panels, and how they hang.
    pub fn arrangement(&self) -> Arrangement {
        self.arrangement
    }

    /// The picture's width in pixels.
    pub fn columns(&self) -> u32 {
        self.arrangement.picture_size().0
    }

    /// Its height in pixels.
    pub fn rows(&self) -> u32 {
        self.arrangement.picture_size().1
    }
}

#[doc(hidden)]
impl HubParams {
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

    pub fn row_select(&self) -> RowSelect {
        self.row_select
    }

    pub fn driver(&self) -> Driver {
        self.driver
    }

    /// Two rows shine at once, except on a 16-row HUB08 panel, which scans all of its own.
    pub fn layout(&self) -> Layout {
        let (segments, rows) = self.arrangement.line();
        Layout { rows: if self.connector == Connector::Hub08 { 16 } else { rows / 2 }, segments }
    }

    /// A bit for each of [`pins::COLORS`] that the panel has.
    pub fn color_pins(&self) -> u8 {
        let half = if self.connector == Connector::Hub08 { 0b011 } else { 0b111 };
        if self.layout().rows == self.arrangement.line().1 { half } else { half | half << 3 }
    }

    /// How many of the lines A to E it uses.
    pub fn address_bits(&self) -> u32 {
        match self.row_select {
            RowSelect::Binary => self.layout().row_bits(),
            RowSelect::Direct => 4,
            RowSelect::Sm5266 => self.layout().row_bits().max(3),
            RowSelect::Shift => 3,
        }
    }

    /// For a pixel of the picture, its column of the shift register, and its row: a row of the
    /// scan, or as many more in the lower half.
    pub fn places(&self) -> impl Fn(u32, u32) -> (u32, u32) + use<> {
        self.arrangement.places()
    }

    pub fn power_up_sram(&self) -> Vec<u8> {
        self.layout().sram(self.segments(&self.test_pattern()))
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
        Picture::framed(self.columns(), self.rows(), colors[colors.len() - 1], |diagonal| {
            let stripe = stripes.get(diagonal % 17 / 4).filter(|_| diagonal % 17 % 4 != 3);
            stripe.copied().filter(|color| colors.contains(color)).unwrap_or(Color::Off)
        })
    }

    /// Whether a sender may take it for one indoor panel.
    pub(super) fn is_straight(&self) -> bool {
        self.arrangement.is_straight()
    }

    /// The width and height of that panel.
    pub(super) fn line(&self) -> (u32, u32) {
        self.arrangement.line()
    }

    /// The pixels of `frame`, each at its [place](Self::places).
    pub(super) fn unfold(&self, frame: &Frame) -> Frame {
        let ((columns, rows), place) = (self.line(), self.places());
        let mut pixels = vec![[0; 3]; (columns * rows) as usize];
        for y in 0..self.rows() {
            for (x, &pixel) in (0..).zip(&frame.row(y as usize)[..self.columns() as usize]) {
                let (column, row) = place(x, y);
                pixels[(row * columns + column) as usize] = pixel;
            }
        }
        Frame::from_fn(columns as usize, rows as usize, |x, y| pixels[y * columns as usize + x])
    }

    /// The byte of each scanned row and column.
    pub(super) fn segments(&self, picture: &Picture) -> impl Fn(u32, u32) -> u8 + use<> {
        let (line, scan, pins) = (self.unfold(&picture.into()), self.layout(), self.color_pins());
        move |row, column| {
            let rows = (row as usize..line.height()).step_by(scan.rows as usize);
            let colors = rows.map(|row| Palette::Rgb.nearest(line.row(row)[column as usize]) as u8);
            colors.zip([0, 3]).fold(0, |byte, (color, shift)| byte | color << shift) & pins
        }
    }

    pub(super) fn outputs(&self) -> Vec<Pin> {
        let colors = (0..).zip(pins::COLORS).filter(|(bit, _)| self.color_pins() >> bit & 1 == 1);
        let address = pins::ADDRESS.narrowed(self.address_bits());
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
            (self.row_select != RowSelect::Binary, format!(" --row-select {}", self.row_select)),
            (self.driver != Driver::Plain, format!(" --driver {}", self.driver)),
        ];
        let quirks: String = quirks.into_iter().filter(|(has, _)| *has).map(|(_, it)| it).collect();
        format!("--panel {} {}{quirks}", self.connector, self.arrangement.options())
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
        assert_eq!(hub75.segments(&picture)(1, 5), 0b001_110);
        assert_eq!([1, 9].map(|row| hub08.segments(&picture)(row, 5)), [0b010, 0b001]);
    }
}
