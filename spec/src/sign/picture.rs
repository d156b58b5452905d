//! What a panel shows: a grid of LEDs, each on or off.

use std::fmt;
use std::str::FromStr;

/// The LEDs of one pixel that are on. The value has red in bit 0, green in 1 and blue in 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// Nothing.
    #[default]
    Off,
    /// Red alone.
    Red,
    /// Green alone.
    Green,
    /// Red and green.
    Amber,
    /// Blue alone.
    Blue,
    /// Red and blue.
    Magenta,
    /// Green and blue.
    Cyan,
    /// All three.
    White,
}

impl Color {
    /// Every color, in the order of their values.
    pub const ALL: [Self; 8] = [
        Self::Off,
        Self::Red,
        Self::Green,
        Self::Amber,
        Self::Blue,
        Self::Magenta,
        Self::Cyan,
        Self::White,
    ];

    /// The color that these LEDs make.
    pub fn from_leds([red, green, blue]: [bool; 3]) -> Self {
        Self::ALL[usize::from(red) | usize::from(green) << 1 | usize::from(blue) << 2]
    }

    /// Whether the red, green and blue LEDs are on.
    pub fn leds(self) -> [bool; 3] {
        [1, 2, 4].map(|bit| self as u8 & bit != 0)
    }

    /// The letter that stands for this color in reports.
    pub fn letter(self) -> char {
        char::from(b".RGABMCW"[self as usize])
    }

    fn name(self) -> &'static str {
        ["off", "red", "green", "amber", "blue", "magenta", "cyan", "white"][self as usize]
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Color {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_lowercase().as_str() {
            "black" | "none" => Ok(Self::Off),
            "yellow" => Ok(Self::Amber),
            name => (Self::ALL.into_iter().find(|color| color.name() == name))
                .ok_or_else(|| format!("the colors are {}", Self::ALL.map(Self::name).join(", "))),
        }
    }
}

/// The colors that a panel can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Off, red, green and amber.
    RedGreen,
    /// All eight.
    Rgb,
    /// Any color of 8-bit sRGB.
    TrueColor,
}

impl Palette {
    /// The colors in this palette that have each LED fully on or off.
    pub fn colors(self) -> &'static [Color] {
        match self {
            Self::RedGreen => &Color::ALL[..4],
            Self::Rgb | Self::TrueColor => &Color::ALL,
        }
    }

    /// The one of [`colors`](Self::colors) that stands for an sRGB value: each LED that the panel
    /// has is on if its channel is at least half.
    pub fn nearest(self, srgb: [u8; 3]) -> Color {
        let [red, green, blue] = srgb.map(|value| value >= 128);
        Color::from_leds([red, green, blue && self != Self::RedGreen])
    }
}

/// One still picture. Column 0 is on the left and row 0 at the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Color>,
}

impl Picture {
    /// A picture with `color(column, row)` at each pixel.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut color: impl FnMut(usize, usize) -> Color,
    ) -> Self {
        let pixels = (0..width * height).map(|at| color(at % width, at / width)).collect();
        Self { width, height, pixels }
    }

    /// A frame of one pixel around diagonal stripes.
    pub(super) fn framed(
        columns: u32,
        rows: u32,
        frame: Color,
        stripe: impl Fn(usize) -> Color,
    ) -> Self {
        let (width, height) = (columns as usize, rows as usize);
        let is_inside = |x, y| (1..width - 1).contains(&x) && (1..height - 1).contains(&y);
        Self::from_fn(width, height, |x, y| if is_inside(x, y) { stripe(x + y) } else { frame })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The pixels of one row, from the left.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[Color] {
        &self.pixels[row * self.width..][..self.width]
    }

    /// A string of [`Color::letter`]s for each row.
    pub fn letters(&self) -> Vec<String> {
        (0..self.height)
            .map(|row| self.row(row).iter().map(|color| color.letter()).collect())
            .collect()
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{}", self.letters().join("\n"))
    }
}
