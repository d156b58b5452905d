//! Images in gray.

use std::path::Path;

use glowcast_spec::epaper::EpaperParams;
use image::Rgba;

use super::Page;
use crate::image::{ImageError, load, scale};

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
}

impl Picture {
    /// A picture with `brightness(column, row)` at each pixel.
    pub fn from_fn(panel: &EpaperParams, brightness: impl Fn(u32, u32) -> f64) -> Self {
        let places =
            (0..panel.rows()).flat_map(|row| (0..panel.columns()).map(move |column| (column, row)));
        Self {
            panel: *panel,
            brightness: places.map(|(column, row)| brightness(column, row)).collect(),
        }
    }

    /// The first frame of a PNG, JPEG or GIF file, scaled to fit and centered. What is transparent,
    /// and what it does not cover, is dark.
    ///
    /// # Errors
    /// See [`ImageError`].
    pub fn open(panel: &EpaperParams, path: &Path) -> Result<Self, ImageError> {
        let mut first = None;
        load(path, |frame| Ok::<_, ImageError>(_ = first.get_or_insert(frame.pixels)))?;
        let image = first.expect("an image has a frame");
        let ratio = |room: u32, side: u32| f64::from(room) / f64::from(side);
        let factor = ratio(panel.columns(), image.width()).min(ratio(panel.rows(), image.height()));
        let [width, height] = [image.width(), image.height()]
            .map(|side| (f64::from(side) * factor).round().max(1.0) as u32);
        let (fitted, left, top) = (
            scale(&image, width, height),
            (panel.columns() - width) / 2,
            (panel.rows() - height) / 2,
        );
        Ok(Self::from_fn(panel, |column, row| {
            fitted
                .get_pixel_checked(column.wrapping_sub(left), row.wrapping_sub(top))
                .map_or(0.0, luma)
        }))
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

/// With the weights of Rec. 709, over black.
fn luma(&Rgba([red, green, blue, alpha]): &Rgba<u8>) -> f64 {
    let [red, green, blue, alpha] = [red, green, blue, alpha].map(|value| f64::from(value) / 255.0);
    (0.2126 * red + 0.7152 * green + 0.0722 * blue) * alpha
}
