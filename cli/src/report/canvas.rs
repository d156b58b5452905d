//! The image that a display's painter draws and the writers save.

use anyhow::{Context, Result};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

/// Red, green and blue, in sRGB.
pub(crate) type Rgb = [u8; 3];

/// An image whose pixels are indices into a palette.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Canvas {
    width: usize,
    height: usize,
    palette: Vec<Rgb>,
    pixels: Vec<u8>,
}

impl Canvas {
    /// A canvas filled with the palette's first color.
    ///
    /// # Panics
    /// If it has no pixels, or the palette does not have 1 to 256 colors.
    pub(crate) fn new(width: usize, height: usize, palette: Vec<Rgb>) -> Self {
        assert!(width > 0 && height > 0, "a canvas needs pixels");
        assert!((1..=256).contains(&palette.len()), "a palette has 1 to 256 colors");
        Self { width, height, palette, pixels: vec![0; width * height] }
    }

    /// The width and the height.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub(crate) fn palette(&self) -> &[Rgb] {
        &self.palette
    }

    /// The pixels of row `y`, from the left.
    pub(crate) fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    /// Row `y`, to draw on with indices that are in the palette.
    pub(crate) fn row_mut(&mut self, y: usize) -> &mut [u8] {
        &mut self.pixels[y * self.width..][..self.width]
    }

    /// This canvas with another of the same width below it. A color of the other that is close to
    /// one already in the palette, or finds no room there, takes the nearest.
    pub(crate) fn above(&self, below: &Self) -> Self {
        const CLOSE: u32 = 12;
        assert_eq!(self.width, below.width, "stacked canvases have one width");
        let mut palette = self.palette.clone();
        let mut place = |color: &Rgb| {
            let distance =
                |other: &Rgb| (0..3).map(|i| u32::from(color[i].abs_diff(other[i]))).sum();
            let nearest: (u32, u8) =
                palette.iter().map(distance).zip(0..=u8::MAX).min().unwrap_or_default();
            match u8::try_from(palette.len()) {
                Ok(free) if nearest.0 > CLOSE => {
                    palette.push(*color);
                    free
                }
                _ => nearest.1,
            }
        };
        let places: Vec<u8> = below.palette.iter().map(&mut place).collect();
        let lower = below.pixels.iter().map(|&index| places[usize::from(index)]);
        let pixels = self.pixels.iter().copied().chain(lower).collect();
        Self { width: self.width, height: self.height + below.height, palette, pixels }
    }

    /// The canvas as a PNG file.
    pub(crate) fn png(&self) -> Result<Vec<u8>> {
        let rgb: Vec<Rgb> = self.pixels.iter().map(|&at| self.palette[usize::from(at)]).collect();
        let (width, height) = (self.width.try_into()?, self.height.try_into()?);
        let mut png = Vec::new();
        // Displays repeat exact patterns, which compress best unfiltered.
        PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::NoFilter)
            .write_image(rgb.as_flattened(), width, height, ExtendedColorType::Rgb8)
            .context("cannot encode the picture as PNG")?;
        Ok(png)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_png_has_the_palettes_colors() {
        let mut canvas = Canvas::new(3, 2, vec![[1, 2, 3], [200, 100, 0]]);
        canvas.row_mut(1)[2] = 1;
        let image = image::load_from_memory(&canvas.png().unwrap()).unwrap().into_rgb8();
        assert_eq!(image.dimensions(), (3, 2));
        assert_eq!((image[(2, 0)].0, image[(2, 1)].0), ([1, 2, 3], [200, 100, 0]));
    }
}
