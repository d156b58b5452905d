//! Scaling by the area that each new pixel covers.

use glowcast_spec::sign;
use image::{Rgba, RgbaImage};

/// Scales an image so that each new pixel is the mean of the area that it covers.
///
/// Whole factors leave pixel art sharp in both directions. Colors are weighted by opacity,
/// so those of transparent pixels do not bleed into edges.
pub(crate) fn scale(image: &RgbaImage, width: u32, height: u32) -> RgbaImage {
    let area = u64::from(image.width()) * u64::from(image.height());
    RgbaImage::from_fn(width, height, |column, row| {
        let (mut sums, mut opacity) = ([0; 3], 0);
        for (y, tall) in overlaps(row, height, image.height()) {
            for (x, wide) in overlaps(column, width, image.width()) {
                let Rgba([color @ .., alpha]) = image[(x, y)];
                let weight = wide * tall * u64::from(alpha);
                sums = std::array::from_fn(|at| sums[at] + weight * u64::from(color[at]));
                opacity += weight;
            }
        }
        let mean =
            |sum: u64, weight: u64| (sum + weight / 2).checked_div(weight).unwrap_or(0) as u8;
        let [red, green, blue] = sums.map(|sum| mean(sum, opacity));
        Rgba([red, green, blue, mean(opacity, area)])
    })
}

/// Scales an image so that each new pixel gives the mean light of the area that it covers, with
/// `background` showing through as far as the image is transparent. The result is row by row.
///
/// The mean of sRGB values, which [`scale`] takes, is darker wherever there is fine detail.
pub(crate) fn scale_light(
    image: &RgbaImage,
    (width, height): (u32, u32),
    background: [u8; 3],
) -> Vec<[u8; 3]> {
    let light: [f32; 256] = std::array::from_fn(|value| sign::Frame::to_linear(value as u8));
    let behind = background.map(sign::Frame::to_linear);
    let (old_pixels, _) = image.as_raw().as_chunks::<4>();
    let old_width = image.width() as usize;
    let mut pixels = Vec::with_capacity(width as usize * height as usize);
    // One new row at the old width. Its fourth channel is opacity, which weights the others.
    let mut band = vec![[0.0; 4]; old_width];
    for row in 0..height {
        band.fill([0.0; 4]);
        for (y, tall) in overlaps(row, height, image.height()) {
            let share = tall as f32 / image.height() as f32 / 255.0;
            for (sums, pixel) in band.iter_mut().zip(&old_pixels[y as usize * old_width..]) {
                let [red, green, blue, alpha] = pixel.map(usize::from);
                add(sums, [light[red], light[green], light[blue], 1.0], share * alpha as f32);
            }
        }
        pixels.extend((0..width).map(|column| {
            let mut sums = [0.0; 4];
            for (x, wide) in overlaps(column, width, image.width()) {
                add(&mut sums, band[x as usize], wide as f32 / old_width as f32);
            }
            std::array::from_fn(|at| sign::Frame::to_srgb(sums[at] + behind[at] * (1.0 - sums[3])))
        }));
    }
    pixels
}

fn add(sums: &mut [f32; 4], values: [f32; 4], weight: f32) {
    *sums = std::array::from_fn(|at| sums[at] + values[at] * weight);
}

/// The old pixels under new pixel `at` along one axis, with weights that add up to `old_count`.
fn overlaps(at: u32, new_count: u32, old_count: u32) -> impl Iterator<Item = (u32, u64)> {
    // In these units, a new pixel is `old` long and an old pixel is `new` long.
    let (new, old) = (u64::from(new_count), u64::from(old_count));
    let (start, end) = (u64::from(at) * old, u64::from(at + 1) * old);
    (start / new..end.div_ceil(new))
        .map(move |under| (under as u32, end.min((under + 1) * new) - start.max(under * new)))
}
