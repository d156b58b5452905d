//! Loading and scaling PNG, JPEG and GIF images, for any kind of display.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use glowcast_spec::sign;
use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, Rgba, RgbaImage,
};

use crate::file::{self, FileError};

/// The largest image file.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
/// The most pixels in an image, or in one frame of an animation.
pub const MAX_PIXELS: u64 = 64_000_000;
/// The most frames in an animation.
pub const MAX_FRAMES: usize = 2_000;
/// The most pixels in all the frames of an animation together.
pub const MAX_ANIMATION_PIXELS: u64 = 500_000_000;

/// GIFs are made for browsers, which show a frame for [`DEFAULT_DELAY`] if it asks for less.
const MIN_DELAY: Duration = Duration::from_millis(20);
const DEFAULT_DELAY: Duration = Duration::from_millis(100);

/// Why an image could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum ImageError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: not a PNG, JPEG or GIF image")]
    NotImage { path: PathBuf },
    #[error("{path}: cannot decode the image: {cause}")]
    Damaged { path: PathBuf, cause: String },
    #[error("{path}: the image is {width} x {height}, past the limit of {MAX_PIXELS} pixels")]
    TooLarge { path: PathBuf, width: u32, height: u32 },
    #[error("{path}: the animation is too long; the limit at its size is {limit} frames")]
    TooLong { path: PathBuf, limit: usize },
}

/// One whole picture of an image: upright, and with earlier frames showing where they should.
pub(crate) struct Frame {
    pub pixels: RgbaImage,
    pub delay: Duration,
}

/// Hands each frame to `keep`, so that only one is ever held at full size. There is at least one.
pub(crate) fn load<T, E: From<ImageError>>(
    path: &Path,
    mut keep: impl FnMut(Frame) -> Result<T, E>,
) -> Result<Vec<T>, E> {
    let bytes = file::read(path, MAX_FILE_BYTES).map_err(ImageError::from)?;
    let source = Source { path, bytes: &bytes };
    match image::guess_format(&bytes) {
        Ok(ImageFormat::Gif) => source.animation()?.map(|frame| keep(frame?)).collect(),
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => {
            Ok(vec![keep(source.still(format)?)?])
        }
        _ => Err(ImageError::NotImage { path: path.into() }.into()),
    }
}

#[derive(Clone, Copy)]
struct Source<'a> {
    path: &'a Path,
    bytes: &'a [u8],
}

impl Source<'_> {
    fn still(self, format: ImageFormat) -> Result<Frame, ImageError> {
        let reader = ImageReader::with_format(Cursor::new(self.bytes), format);
        let mut decoder = reader.into_decoder().map_err(|cause| self.damaged(cause))?;
        self.count_pixels(decoder.dimensions())?;
        if format == ImageFormat::Jpeg && is_truncated_jpeg(self.bytes) {
            return Err(self.damaged("the file is truncated"));
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(|cause| self.damaged(cause))?;
        image.apply_orientation(orientation);
        Ok(Frame { pixels: image.into_rgba8(), delay: DEFAULT_DELAY })
    }

    fn animation(self) -> Result<impl Iterator<Item = Result<Frame, ImageError>>, ImageError> {
        let mut decoder = GifDecoder::new(Cursor::new(self.bytes)).map_err(|e| self.damaged(e))?;
        let pixels = self.count_pixels(decoder.dimensions())?;
        let count = self.count_frames(MAX_FRAMES.min((MAX_ANIMATION_PIXELS / pixels) as usize))?;
        decoder.set_limits(Limits::default()).map_err(|cause| self.damaged(cause))?;
        Ok(decoder.into_frames().take(count).map(move |frame| {
            let frame = frame.map_err(|cause| self.damaged(cause))?;
            let asked = Duration::from(frame.delay());
            let delay = if asked < MIN_DELAY { DEFAULT_DELAY } else { asked };
            Ok(Frame { pixels: frame.into_buffer(), delay })
        }))
    }

    fn count_pixels(self, (width, height): (u32, u32)) -> Result<u64, ImageError> {
        match u64::from(width) * u64::from(height) {
            0 => Err(self.damaged("it has no pixels")),
            pixels @ ..=MAX_PIXELS => Ok(pixels),
            _ => Err(ImageError::TooLarge { path: self.path.into(), width, height }),
        }
    }

    /// Skims a GIF without decompressing it, so that one past `limit` is refused at once.
    fn count_frames(self, limit: usize) -> Result<usize, ImageError> {
        let mut options = gif::DecodeOptions::new();
        options.skip_frame_decoding(true);
        // Some encoders leave out the trailer, and a second one does no harm.
        let terminated = self.bytes.chain(&b";"[..]);
        let mut reader = options.read_info(terminated).map_err(|cause| self.damaged(cause))?;
        for count in 0..=limit {
            if reader.next_frame_info().map_err(|cause| self.damaged(cause))?.is_none() {
                return if count > 0 { Ok(count) } else { Err(self.damaged("it has no frames")) };
            }
        }
        Err(ImageError::TooLong { path: self.path.into(), limit })
    }

    fn damaged(self, cause: impl ToString) -> ImageError {
        ImageError::Damaged { path: self.path.into(), cause: cause.to_string() }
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
