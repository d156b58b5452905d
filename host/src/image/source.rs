//! The bytes of an image in a built-in format, and what can be wrong with them.

use std::io::{Cursor, ErrorKind};
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::{ImageError, MAX_ANIMATION_PIXELS, MAX_FRAMES, MAX_PIXELS, format};

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    pub format: ImageFormat,
}

impl Source<'_> {
    /// Its one picture, upright.
    pub fn still(self) -> Result<RgbaImage, ImageError> {
        let reader = ImageReader::with_format(Cursor::new(self.bytes), self.format);
        let mut decoder = reader.into_decoder().map_err(|cause| self.explain(cause))?;
        self.count_pixels(decoder.dimensions())?;
        if self.format == ImageFormat::Jpeg && is_truncated_jpeg(self.bytes) {
            return Err(self.truncated());
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(|cause| self.explain(cause))?;
        image.apply_orientation(orientation);
        Ok(image.into_rgba8())
    }

    /// Checks the size of an animation, and gives the most frames that it may have.
    pub fn frame_limit(self, size: (u32, u32)) -> Result<usize, ImageError> {
        Ok(MAX_FRAMES.min((MAX_ANIMATION_PIXELS / self.count_pixels(size)?) as usize))
    }

    pub fn check_frames(self, count: usize, limit: usize) -> Result<(), ImageError> {
        match count {
            0 => Err(self.damaged("has no frames")),
            _ if count > limit => Err(ImageError::TooLong { path: self.path.into(), limit }),
            _ => Ok(()),
        }
    }

    fn count_pixels(self, (width, height): (u32, u32)) -> Result<u64, ImageError> {
        match u64::from(width) * u64::from(height) {
            0 => Err(self.damaged("has no pixels")),
            pixels @ ..=MAX_PIXELS => Ok(pixels),
            _ => Err(ImageError::TooLarge { path: self.path.into(), width, height }),
        }
    }

    /// Puts a decoder's error in plain words. Its own are for programmers, and are never shown.
    pub fn explain(self, cause: image::ImageError) -> ImageError {
        use image::ImageError::{IoError, Limits, Unsupported};
        let text = cause.to_string();
        match cause {
            IoError(cause) if cause.kind() == ErrorKind::UnexpectedEof => self.truncated(),
            Limits(_) => self.damaged("is damaged, or needs too much memory"),
            Unsupported(_) => self.rare(),
            // An icon may hold any PNG, and its decoder takes only those of 32 bits.
            _ if self.format == ImageFormat::Ico && text.contains("RGBA") => self.rare(),
            _ => self.corrupt(&text),
        }
    }

    /// The error for a decoder that said `text`.
    pub fn corrupt(self, text: &str) -> ImageError {
        self.damaged(if text.contains("CRC") { "fails its checksum" } else { "is damaged" })
    }

    pub fn truncated(self) -> ImageError {
        self.damaged("is truncated")
    }

    fn damaged(self, fault: &str) -> ImageError {
        let cause = format!("the {} file {fault}", self.name());
        ImageError::Damaged { path: self.path.into(), cause }
    }

    fn rare(self) -> ImageError {
        let format = format!("this kind of {}", self.name());
        ImageError::NoFfmpeg { path: self.path.into(), format }
    }

    fn name(self) -> &'static str {
        format::name(self.format).expect("the format is built in")
    }
}

/// The JPEG decoder would fill in the missing part with gray, and say nothing.
fn is_truncated_jpeg(bytes: &[u8]) -> bool {
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    // The segments before the first scan are stepped over, as a thumbnail there has its own end.
    let mut rest = bytes.get(2..).unwrap_or_default();
    while let [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] = *rest {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    !rest.windows(2).any(|marker| marker == END_OF_IMAGE)
}
