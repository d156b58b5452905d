//! Shows of an image or an animation.

use std::ops::Range;
use std::path::Path;

use glowcast_spec::sign::{Frame, Palette};
use image::{Rgba, RgbaImage};

use super::stage::Placement;
use super::{Show, ShowError, Stage};
use crate::image::{Blank, load, scale, scale_light};

/// The most pixels in all the frames of an image once they are fitted to the panel.
pub const MAX_SHOW_PIXELS: usize = 64_000_000;

/// The lowest alpha that counts as opaque, where LEDs are only on or off.
const HALF: u8 = 128;
/// The values of a channel that pass for neither off nor on. The margins allow for JPEG's errors.
const SHADES: Range<u8> = 24..232;
/// Colors whose channels all differ by less than this look alike.
const LEAST_CONTRAST: u8 = 16;

impl Show {
    /// Shows an image or animation, fitted to the panel, or to its height if the stage scrolls.
    pub fn image(stage: &Stage, path: &Path) -> Result<Self, ShowError> {
        stage.check()?;
        let speed = stage.scroll.unwrap_or(0.0);
        let scrolls = speed != 0.0;
        let room = (if scrolls { u32::MAX } else { stage.width as u32 }, stage.height as u32);

        let (mut budget, mut hint) = (MAX_SHOW_PIXELS, None);
        // It holds a cause for as long as every frame is blank.
        let mut blank = Some(Blank::Transparent);
        let frames = load(path, |frame| {
            let size = fit(frame.pixels.dimensions(), room);
            let placement = stage.place(size.0 as usize, size.1 as usize, scrolls);
            budget = (budget.checked_sub(placement.strip_pixels()))
                .ok_or_else(|| ShowError::ImageTooLong { path: path.into() })?;
            if stage.palette == Palette::Rgb && hint.is_none() && is_shaded(&frame.pixels) {
                hint = Some(depth_hint(path));
            }
            let strip = draw(stage, &placement, &frame.pixels, size);
            blank =
                blank.and_then(|cause| Some(cause.max(why_blank(stage, &frame.pixels, &strip)?)));
            Ok::<_, ShowError>((strip, frame.delay))
        })?;
        let blank = blank.and_then(|cause| cause.warning(path, contrast(stage)));
        Ok(Self::new(stage, frames, speed, blank.into_iter().chain(hint).collect()))
    }
}

/// `None` if some of the image is seen on its strip.
fn why_blank(stage: &Stage, image: &RgbaImage, strip: &Frame) -> Option<Blank> {
    let background = stage.background.0;
    let is_seen = |color: [u8; 3]| {
        stage.shown(color).iter().zip(background).any(|(a, b)| a.abs_diff(b) >= LEAST_CONTRAST)
    };
    (!strip.pixels().iter().copied().any(is_seen)).then(|| Blank::of(image, background, is_seen))
}

/// A color of the stage that is unlike its background.
fn contrast(stage: &Stage) -> &'static str {
    match stage.palette {
        _ if stage.background.0.iter().any(|&value| value >= HALF) => "off",
        Palette::RedGreen => "amber",
        _ => "white",
    }
}

/// Scales an image to `size`, and paints it in its place.
pub(super) fn draw(
    stage: &Stage,
    placement: &Placement,
    image: &RgbaImage,
    size @ (width, height): (u32, u32),
) -> Frame {
    if stage.palette == Palette::TrueColor {
        let pixels = scale_light(image, size, stage.background.0).into_iter().enumerate();
        let width = width as usize;
        return placement.paint(pixels.map(|(at, color)| (at % width, at / width, color)));
    }
    // The mean of sRGB values lights an LED where half its area is lit. The mean of light would do
    // so at a fifth, and thicken every stroke.
    let fitted = scale(image, width, height);
    placement.paint(fitted.enumerate_pixels().filter_map(|(x, y, &Rgba([color @ .., alpha]))| {
        (alpha >= HALF).then_some((x as usize, y as usize, color))
    }))
}

/// The warning for a file whose shades a HUB75 sign of one bit loses.
pub(super) fn depth_hint(path: &Path) -> String {
    format!(
        "{}: this sign shows only eight colors; one built with --depth 8 shows full color",
        path.display()
    )
}

/// The largest size of the same shape that fits the room, growing only by a whole factor.
fn fit((width, height): (u32, u32), (room_width, room_height): (u32, u32)) -> (u32, u32) {
    let ratio = |room: u32, side: u32| f64::from(room) / f64::from(side);
    let factor = ratio(room_width, width).min(ratio(room_height, height));
    let factor = if factor > 1.0 { factor.floor() } else { factor };
    let scaled = |side: u32| (f64::from(side) * factor).round().max(1.0) as u32;
    (scaled(width), scaled(height))
}

/// Whether over a third of what is neither black nor transparent lies between the eight colors.
fn is_shaded(image: &RgbaImage) -> bool {
    let (mut lit, mut shaded) = (0_u64, 0);
    for Rgba([color @ .., _]) in image.pixels().filter(|pixel| pixel[3] >= HALF) {
        lit += u64::from(color.iter().any(|&value| value >= SHADES.start));
        shaded += u64::from(color.iter().any(|value| SHADES.contains(value)));
    }
    3 * shaded > lit
}
