//! The one palette that every frame shares: flat inks, then a ramp of shades for each look.

use crate::report::canvas::Rgb;
use crate::report::leds::mix;

const SHADES: u8 = 64;

/// A flat color for what surrounds a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    /// The background.
    Case,
    /// A slot, or a lamp that is off.
    Shadow,
    /// A key or a rim.
    Raised,
    /// Tick marks and lesser labels.
    Dim,
    Text,
    Red,
    Amber,
    Green,
    Blue,
}

/// In the order of [`Ink`].
const INKS: [Rgb; 9] = [
    [36, 38, 43],
    [8, 8, 10],
    [74, 77, 86],
    [140, 145, 156],
    [228, 231, 237],
    [255, 64, 44],
    [255, 176, 32],
    [56, 214, 96],
    [84, 152, 255],
];

/// The kind of display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    /// Vacuum fluorescent: a blue-green glow.
    Vfd,
    /// A red glow.
    Led,
    /// Dark segments on gray-green glass.
    Lcd,
}

impl Look {
    /// The palette's index for `strength`, from 0 for bare glass to 1 for a segment's middle.
    pub(super) fn shade(self, strength: f32) -> u8 {
        let step = strength.clamp(0.0, 1.0) * f32::from(SHADES - 1) + 0.5;
        INKS.len() as u8 + self as u8 * SHADES + step as u8
    }

    fn color(self, strength: f32) -> Rgb {
        const BODY: f32 = 0.8;
        let (glass, body, middle) = match self {
            Self::Vfd => ([5, 11, 13], [40, 236, 200], [190, 255, 240]),
            Self::Led => ([14, 5, 5], [255, 38, 22], [255, 140, 100]),
            Self::Lcd => ([172, 184, 160], [48, 57, 52], [20, 26, 28]),
        };
        if strength < BODY {
            mix(glass, body, strength / BODY)
        } else {
            mix(body, middle, (strength - BODY) / (1.0 - BODY))
        }
    }
}

pub(super) fn palette() -> Vec<Rgb> {
    let ramp = |look: Look| {
        (0..SHADES).map(move |step| look.color(f32::from(step) / f32::from(SHADES - 1)))
    };
    INKS.into_iter().chain([Look::Vfd, Look::Led, Look::Lcd].into_iter().flat_map(ramp)).collect()
}
