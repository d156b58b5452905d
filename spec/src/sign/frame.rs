//! What an eye sees of a panel: a grid of pixels in true color.

use std::fmt;
use std::sync::LazyLock;

use super::Picture;

/// One still picture in 8-bit sRGB. Column 0 is on the left and row 0 at the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Frame {
    width: usize,
    height: usize,
    pixels: Vec<[u8; 3]>,
}

impl Frame {
    /// A frame with the red, green and blue of `color(column, row)` at each pixel.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut color: impl FnMut(usize, usize) -> [u8; 3],
    ) -> Self {
        let pixels = (0..width * height).map(|at| color(at % width, at / width)).collect();
        Self { width, height, pixels }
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
    pub fn row(&self, row: usize) -> &[[u8; 3]] {
        &self.pixels[row * self.width..][..self.width]
    }

    /// Every pixel, row by row.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// The light of one sRGB channel, from 0 to 1.
    pub fn to_linear(srgb: u8) -> f32 {
        decode(srgb.into())
    }

    /// The sRGB value nearest to this much light. Beyond 0 to 1 it saturates.
    pub fn to_srgb(linear: f32) -> u8 {
        /// The light halfway from each value to the next.
        static STEPS: LazyLock<[f32; 255]> =
            LazyLock::new(|| std::array::from_fn(|value| decode(value as f32 + 0.5)));
        STEPS.partition_point(|&step| step <= linear) as u8
    }
}

/// The transfer function of IEC 61966-2-1, from a value of 0 to 255.
fn decode(value: f32) -> f32 {
    let coded = value / 255.0;
    if coded > 0.04045 { ((coded + 0.055) / 1.055).powf(2.4) } else { coded / 12.92 }
}

/// Each LED that is on is at full brightness.
impl From<&Picture> for Frame {
    fn from(picture: &Picture) -> Self {
        Self::from_fn(picture.width(), picture.height(), |x, y| {
            picture.row(y)[x].leds().map(|on| u8::MAX * u8::from(on))
        })
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.height).try_for_each(|y| {
            writeln!(f)?;
            self.row(y).iter().try_for_each(|[r, g, b]| write!(f, "{r:02x}{g:02x}{b:02x} "))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_the_light_is_188_and_every_value_comes_back() {
        assert_eq!([-1.0, 0.001, 0.18, 0.5, 2.0].map(Frame::to_srgb), [0, 3, 118, 188, 255]);
        assert!((0..=255).all(|value| Frame::to_srgb(Frame::to_linear(value)) == value));
    }
}
