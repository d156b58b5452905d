//! The panel that a show is made for, and where content goes on it.

use std::ops::RangeInclusive;

use glowcast_spec::sign::{Color, Frame, Palette, SignParams};

use super::{ShowError, Srgb};

/// The longest side of a stage, in pixels.
pub const MAX_STAGE_SIDE: usize = 4_096;
/// The speeds of scrolling in either direction, in pixels a second.
pub const SCROLL_SPEEDS: RangeInclusive<f64> = 0.01..=10_000.0;

/// A panel's size and palette, and how to present things on it.
///
/// The settings are checked when a [`Show`](super::Show) is made from them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Stage {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) palette: Palette,
    pub(super) color: Srgb,
    pub(super) background: Srgb,
    pub(super) scroll: Option<f64>,
    /// The sign, if its light has sound to carry.
    pub(super) carrier: Option<SignParams>,
}

impl Stage {
    /// A stage for amber text on a dark background, scrolling only if the text is too wide.
    pub fn new(width: usize, height: usize, palette: Palette) -> Self {
        let (color, background) = (Color::Amber.into(), Color::Off.into());
        Self { width, height, palette, color, background, scroll: None, carrier: None }
    }

    /// Sets the color of text.
    pub fn color(self, color: Color) -> Self {
        self.color_srgb(color.into())
    }

    /// Sets the color of text to any color. Most need [`Palette::TrueColor`].
    pub fn color_srgb(self, color: Srgb) -> Self {
        Self { color, ..self }
    }

    /// Sets the color behind text, around images and under their transparent parts.
    pub fn background(self, background: Color) -> Self {
        self.background_srgb(background.into())
    }

    /// Sets the background to any color. Most need [`Palette::TrueColor`].
    pub fn background_srgb(self, background: Srgb) -> Self {
        Self { background, ..self }
    }

    /// Scrolls leftwards at this speed, or rightwards if it is negative. Zero holds still.
    pub fn scroll(self, pixels_per_s: f64) -> Self {
        Self { scroll: Some(pixels_per_s), ..self }
    }

    /// Makes a show warn if it leaves `sign` too little light to carry sound.
    pub fn carrying_sound(self, sign: &SignParams) -> Self {
        Self { carrier: Some(*sign), ..self }
    }

    pub(super) fn check(&self) -> Result<(), ShowError> {
        let Self { width, height, palette, .. } = *self;
        if ![width, height].iter().all(|side| (1..=MAX_STAGE_SIDE).contains(side)) {
            return Err(ShowError::Size { width, height });
        }
        for color in [self.color, self.background] {
            match color.on_or_off() {
                Some(color) if !palette.colors().contains(&color) => {
                    return Err(ShowError::NotInPalette { color, palette });
                }
                None if palette != Palette::TrueColor => {
                    return Err(ShowError::NeedsTrueColor { color, palette });
                }
                _ => {}
            }
        }
        match self.scroll {
            Some(pixels_per_s)
                if pixels_per_s != 0.0 && !SCROLL_SPEEDS.contains(&pixels_per_s.abs()) =>
            {
                Err(ShowError::Speed { pixels_per_s })
            }
            _ => Ok(()),
        }
    }

    /// What the panel makes of a color.
    pub(super) fn shown(&self, srgb: [u8; 3]) -> [u8; 3] {
        match self.palette {
            Palette::TrueColor => srgb,
            palette => Srgb::from(palette.nearest(srgb)).0,
        }
    }

    /// Places content of this size. It is centered, unless it scrolls or is too wide.
    pub(super) fn place(&self, width: usize, height: usize, scrolls: bool) -> Placement {
        // Half a panel parts the end from the next start, without the panel ever going blank.
        let looped = (width + self.width / 2).max(self.width);
        Placement {
            stage: *self,
            strip_width: if scrolls { looped } else { self.width },
            left: if scrolls { 0 } else { self.width.saturating_sub(width) / 2 },
            top: (self.height as isize - height as isize) / 2,
        }
    }
}

/// Where content sits on a strip: a picture as tall as the panel and at least as wide.
pub(super) struct Placement {
    stage: Stage,
    strip_width: usize,
    left: usize,
    top: isize,
}

impl Placement {
    pub fn strip_pixels(&self) -> usize {
        self.strip_width.saturating_mul(self.stage.height)
    }

    /// Paints the content's pixels over the background, leaving out those that fall off the strip.
    pub fn paint(&self, content: impl Iterator<Item = (usize, usize, [u8; 3])>) -> Frame {
        let (width, height) = (self.strip_width, self.stage.height);
        let mut pixels = vec![self.stage.background.0; self.strip_pixels()];
        for (x, y, color) in content {
            let (column, row) = (x + self.left, y.wrapping_add_signed(self.top));
            if column < width && row < height {
                pixels[row * width + column] = self.stage.shown(color);
            }
        }
        Frame::from_fn(width, height, |column, row| pixels[row * width + column])
    }
}
