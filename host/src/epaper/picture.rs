//! Images in gray.

use std::path::Path;

use glowcast_spec::epaper::EpaperParams;
use image::Rgba;

use super::Page;
use crate::image::{Blank, ImageError, load_first, scale};
use crate::sign::Srgb;

/// The brightness that each level really gives on a panel, from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration(Vec<f64>);

impl Calibration {
    /// Evenly spaced levels, as the patent has them.
    pub fn linear(levels: u32) -> Self {
        Self((0..levels).map(|level| f64::from(level) / f64::from(levels.max(2) - 1)).collect())
    }

    /// From the measured brightness of level 0, 1 and so on.
    pub fn measured(brightness: Vec<f64>) -> Self {
        Self(brightness)
    }

    /// The level that comes nearest to `brightness`.
    pub fn level_for(&self, brightness: f64) -> u8 {
        let errors = self.0.iter().map(|gives| (gives - brightness).abs()).zip(0..=u8::MAX);
        errors.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, level)| level)
    }
}

/// The brightness wanted of each pixel of a panel. White is 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    panel: EpaperParams,
    brightness: Vec<f64>,
    warning: Option<String>,
}

impl Picture {
    /// A picture with `brightness(column, row)` at each pixel.
    pub fn from_fn(panel: &EpaperParams, brightness: impl Fn(u32, u32) -> f64) -> Self {
        let places =
            (0..panel.rows()).flat_map(|row| (0..panel.columns()).map(move |column| (column, row)));
        Self {
            panel: *panel,
            brightness: places.map(|(column, row)| brightness(column, row)).collect(),
            warning: None,
        }
    }

    /// The first frame of an image file, scaled to fit and centered. What is transparent,
    /// and what it does not cover, is dark.
    ///
    /// # Errors
    /// See [`ImageError`].
    pub fn open(panel: &EpaperParams, path: &Path) -> Result<Self, ImageError> {
        Self::open_over(panel, path, Srgb::default())
    }

    /// Like [`open`](Self::open), with the gray of `background` behind and around the image.
    ///
    /// # Errors
    /// See [`ImageError`].
    pub fn open_over(
        panel: &EpaperParams,
        path: &Path,
        background: Srgb,
    ) -> Result<Self, ImageError> {
        let (image, behind) = (load_first(path)?, luma(background.0));
        let ratio = |room: u32, side: u32| f64::from(room) / f64::from(side);
        let factor = ratio(panel.columns(), image.width()).min(ratio(panel.rows(), image.height()));
        let [width, height] = [image.width(), image.height()]
            .map(|side| (f64::from(side) * factor).round().max(1.0) as u32);
        let (fitted, left, top) = (
            scale(&image, width, height),
            (panel.columns() - width) / 2,
            (panel.rows() - height) / 2,
        );
        let mut picture = Self::from_fn(panel, |column, row| {
            let pixel = fitted.get_pixel_checked(column.wrapping_sub(left), row.wrapping_sub(top));
            pixel.map_or(behind, |&Rgba([color @ .., alpha])| {
                let opacity = f64::from(alpha) / 255.0;
                luma(color) * opacity + behind * (1.0 - opacity)
            })
        });
        let levels = Calibration::linear(panel.levels());
        let blank_level = levels.level_for(behind);
        let is_seen = |brightness| levels.level_for(brightness) != blank_level;
        if !picture.brightness.iter().copied().any(is_seen) {
            let cause = Blank::of(&image, background.0, |color| is_seen(luma(color)));
            picture.warning = cause.warning(path, if behind < 0.5 { "white" } else { "black" });
        }
        Ok(picture)
    }

    /// Says why, if its image leaves the panel blank.
    pub fn warning(&self) -> Option<String> {
        self.warning.clone()
    }

    /// Its pixels, row by row.
    pub fn brightness(&self) -> &[f64] {
        &self.brightness
    }

    /// The levels that come nearest to it.
    pub fn page(&self, calibration: &Calibration) -> Page {
        let wanted = |column, row| self.brightness[(row * self.panel.columns() + column) as usize];
        Page::from_fn(&self.panel, |column, row| calibration.level_for(wanted(column, row)))
    }
}

/// With the weights of Rec. 709.
fn luma(color: [u8; 3]) -> f64 {
    let [red, green, blue] = color.map(|value| f64::from(value) / 255.0);
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}
