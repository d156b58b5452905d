//! Shows of an image or an animation.

use std::path::Path;

use glowcast_spec::sign::{Color, Palette};
use image::Rgba;

use super::{Show, ShowError, Stage};
use crate::image::{load, scale};

/// The most pixels in all the frames of an image once they are fitted to the panel.
pub const MAX_SHOW_PIXELS: usize = 64_000_000;

/// The lowest value of a channel that counts as lit, or as opaque.
const HALF: u8 = 128;

impl Show {
    /// Shows a PNG, JPEG or GIF file, fitted to the panel, or to its height if the stage scrolls.
    pub fn image(stage: &Stage, path: &Path) -> Result<Self, ShowError> {
        stage.check()?;
        let speed = stage.scroll.unwrap_or(0.0);
        let scrolls = speed != 0.0;
        let room = (if scrolls { u32::MAX } else { stage.width as u32 }, stage.height as u32);

        let mut budget = MAX_SHOW_PIXELS;
        let frames = load(path, |frame| {
            let (width, height) = fit(frame.pixels.dimensions(), room);
            let placement = stage.place(width as usize, height as usize, scrolls);
            budget = (budget.checked_sub(placement.strip_pixels()))
                .ok_or_else(|| ShowError::ImageTooLong { path: path.into() })?;
            let fitted = scale(&frame.pixels, width, height);
            let opaque = fitted.enumerate_pixels().filter_map(|(x, y, &pixel)| {
                Some((x as usize, y as usize, threshold(pixel, stage.palette)?))
            });
            Ok::<_, ShowError>((placement.paint(opaque), frame.delay))
        })?;
        Ok(Self::new(stage, frames, speed, Vec::new()))
    }
}

/// The largest size of the same shape that fits the room, growing only by a whole factor.
fn fit((width, height): (u32, u32), (room_width, room_height): (u32, u32)) -> (u32, u32) {
    let ratio = |room: u32, side: u32| f64::from(room) / f64::from(side);
    let factor = ratio(room_width, width).min(ratio(room_height, height));
    let factor = if factor > 1.0 { factor.floor() } else { factor };
    let scaled = |side: u32| (f64::from(side) * factor).round().max(1.0) as u32;
    (scaled(width), scaled(height))
}

/// The LEDs that a pixel lights, of those that the panel has. `None` if it is transparent.
fn threshold(Rgba([red, green, blue, alpha]): Rgba<u8>, palette: Palette) -> Option<Color> {
    let channels = [(red, Color::Red), (green, Color::Green), (blue, Color::Blue)];
    let leds = channels.map(|(value, led)| value >= HALF && palette.colors().contains(&led));
    (alpha >= HALF).then(|| Color::from_leds(leds))
}
