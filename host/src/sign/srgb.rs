//! Any color, by its code or its name.

use std::fmt;
use std::str::FromStr;

use glowcast_spec::sign::{Color, Palette};

/// The red, green and blue of a color in 8-bit sRGB.
///
/// It parses from `#rrggbb`, `#rgb` or a CSS name. The names of [`Color`] come first, and mean LEDs
/// that are fully on, so `green` is brighter than in CSS.
///
/// ```
/// use glowcast_host::sign::Srgb;
///
/// assert_eq!("#f80".parse(), Ok(Srgb([0xff, 0x88, 0x00])));
/// assert_eq!("teal".parse(), Ok(Srgb([0x00, 0x80, 0x80])));
/// assert_eq!("green".parse(), Ok(Srgb([0x00, 0xff, 0x00])));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Srgb(pub [u8; 3]);

impl Srgb {
    /// The same color, if it has each LED fully on or off.
    pub(super) fn on_or_off(self) -> Option<Color> {
        Some(Palette::Rgb.nearest(self.0)).filter(|&color| Self::from(color) == self)
    }
}

impl From<Color> for Srgb {
    fn from(color: Color) -> Self {
        Self(color.leds().map(|on| u8::MAX * u8::from(on)))
    }
}

impl fmt::Display for Srgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self([red, green, blue]) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl FromStr for Srgb {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Ok(color) = text.parse::<Color>() {
            return Ok(color.into());
        }
        match csscolorparser::parse(text).map(|color| color.to_rgba8()) {
            Ok([red, green, blue, u8::MAX]) => Ok(Self([red, green, blue])),
            Ok(_) => Err("an LED cannot be transparent; give an opaque color, or off".into()),
            Err(_) => Err(format!(
                "the colors are {}, and at --depth 8 any #rrggbb, #rgb or CSS name",
                Color::ALL.map(|color| color.to_string()).join(", ")
            )),
        }
    }
}
