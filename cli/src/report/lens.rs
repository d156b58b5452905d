//! How one LED looks, in rings around its center.
//!
//! Its glow stays inside its own square. Every LED of a color is then the same few rows of pixels,
//! which is what keeps a scrolling GIF small.

use glowcast_spec::sign::Color;

use super::canvas::Rgb;
use super::leds::{PANEL, mix};

const UNLIT_LENS: Rgb = [33, 32, 35];
/// Darker, so that the shadows of a photograph keep their detail.
const UNLIT_DISC: Rgb = [15, 15, 17];

/// Radii, where the pitch is 1.
const HOT_SPOT_RADIUS: f32 = 0.26;
const LENS_RADIUS: f32 = 0.35;
const GLOW_RADIUS: f32 = 0.70;
const DISC_RADIUS: f32 = 0.46;
/// How bright the glow is at the rim of the lens.
const GLOW: f32 = 0.42;
/// Radii are rounded to this many steps a pitch, so that a few colors fit one palette.
const RINGS: f32 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lens {
    /// With a hot center and a glow, for the eight colors at any brightness.
    Glowing,
    /// A plain disc with a sharp rim, for any color. It leaves the palette to the picture.
    Flat,
}

impl Lens {
    /// The ring at `radius`, as a number for [`Self::shade`].
    pub(super) fn ring(self, radius: f32) -> f32 {
        match self {
            Self::Glowing => (radius * RINGS).round() / RINGS,
            Self::Flat => f32::from(radius < DISC_RADIUS),
        }
    }

    /// The color of one ring of an LED that is seen as `seen`. A rim is blurred over one `pixel`.
    pub(super) fn shade(self, seen: Rgb, ring: f32, pixel: f32) -> Rgb {
        match self {
            Self::Glowing => glowing(seen, ring, pixel),
            Self::Flat => mix(PANEL, [0, 1, 2].map(|i| seen[i].max(UNLIT_DISC[i])), ring),
        }
    }
}

fn glowing(seen: Rgb, radius: f32, pixel: f32) -> Rgb {
    let in_lens = ((LENS_RADIUS - radius) / pixel + 0.5).clamp(0.0, 1.0);
    let Some((body, hot_spot)) = tints(Color::from_leds(seen.map(|value| value > 0))) else {
        return mix(PANEL, UNLIT_LENS, in_lens);
    };
    let level = f32::from(seen[0].max(seen[1]).max(seen[2])) / 255.0;
    let glow = ((GLOW_RADIUS - radius) / (GLOW_RADIUS - LENS_RADIUS)).clamp(0.0, 1.0).powi(2);
    let heat = (1.0 - (radius / HOT_SPOT_RADIUS).powi(2)).max(0.0).powi(2);
    let lens = mix(UNLIT_LENS, mix(body, hot_spot, heat * level), level);
    mix(mix(PANEL, body, GLOW * glow * level), lens, in_lens)
}

/// A lit LED's own color, and the paler one of its center, where it saturates a camera.
fn tints(color: Color) -> Option<(Rgb, Rgb)> {
    Some(match color {
        Color::Off => return None,
        Color::Red => ([255, 34, 20], [255, 196, 160]),
        Color::Green => ([28, 214, 56], [206, 255, 196]),
        Color::Amber => ([255, 164, 10], [255, 248, 200]),
        Color::Blue => ([40, 88, 255], [186, 216, 255]),
        Color::Magenta => ([244, 48, 226], [255, 210, 252]),
        Color::Cyan => ([20, 214, 236], [214, 255, 255]),
        Color::White => ([216, 222, 236], [255, 255, 255]),
    })
}
