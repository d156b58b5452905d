//! Loading and scaling images and animations, for any kind of display.

mod animation;
mod apng;
mod blank;
mod format;
mod scale;
mod source;

use std::iter;
use std::path::{Path, PathBuf};
use std::time::Duration;

use image::{ImageFormat, RgbaImage};

use crate::ffmpeg::HOW_TO_INSTALL;
use crate::file::{self, FileError};
use crate::video::{Video, VideoError};
pub(crate) use blank::Blank;
use format::Format;
pub(crate) use scale::{scale, scale_light};
use source::Source;

/// The largest image file.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
/// The most pixels in an image, or in one frame of an animation.
pub const MAX_PIXELS: u64 = 64_000_000;
/// The most frames in an animation.
pub const MAX_FRAMES: usize = 2_000;
/// The most pixels in all the frames of an animation together.
pub const MAX_ANIMATION_PIXELS: u64 = 500_000_000;

/// Animations are made for browsers, which show a frame for [`DEFAULT_DELAY`] if it asks for less.
const MIN_DELAY: Duration = Duration::from_millis(20);
const DEFAULT_DELAY: Duration = Duration::from_millis(100);

/// Why an image could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum ImageError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: not a PNG, JPEG, GIF, WebP, BMP, TIFF or other known image")]
    NotImage { path: PathBuf },
    #[error("{path}: this is {kind}, which cannot be shown as an image; {advice}")]
    Unsupported { path: PathBuf, kind: &'static str, advice: &'static str },
    #[error("{path}: {format} needs ffmpeg, which is not on the PATH; {HOW_TO_INSTALL}")]
    NoFfmpeg { path: PathBuf, format: String },
    #[error("{path}: {format} is read by ffmpeg, so it needs a file and not a pipe")]
    NeedsFile { path: PathBuf, format: String },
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

impl Frame {
    fn new(pixels: RgbaImage, delay: Duration) -> Self {
        Self { pixels, delay: if delay < MIN_DELAY { DEFAULT_DELAY } else { delay } }
    }
}

/// At least one frame, each decoded when it is asked for.
type Frames<'a> = Box<dyn Iterator<Item = Result<Frame, ImageError>> + 'a>;

/// Hands each frame to `keep`, so that only one is ever held at full size. There is at least one.
pub(crate) fn load<T, E: From<ImageError>>(
    path: &Path,
    mut keep: impl FnMut(Frame) -> Result<T, E>,
) -> Result<Vec<T>, E> {
    let bytes = file::read(path, MAX_FILE_BYTES).map_err(ImageError::from)?;
    frames(path, &bytes)?.map(|frame| keep(frame?)).collect()
}

/// The first frame alone.
pub(crate) fn load_first(path: &Path) -> Result<RgbaImage, ImageError> {
    let bytes = file::read(path, MAX_FILE_BYTES)?;
    Ok(frames(path, &bytes)?.next().expect("an image has a frame")?.pixels)
}

fn frames<'a>(path: &'a Path, bytes: &'a [u8]) -> Result<Frames<'a>, ImageError> {
    match Format::of(bytes).ok_or_else(|| ImageError::NotImage { path: path.into() })? {
        Format::BuiltIn(format) => match built_in(Source { path, bytes, format }) {
            Err(ImageError::NoFfmpeg { format, .. }) => by_ffmpeg(path, format),
            frames => frames,
        },
        Format::Rare(name) => by_ffmpeg(path, name.into()),
        Format::Refused { kind, advice } => {
            Err(ImageError::Unsupported { path: path.into(), kind, advice })
        }
    }
}

fn built_in(source: Source<'_>) -> Result<Frames<'_>, ImageError> {
    let animation = match source.format {
        ImageFormat::Gif => Some(animation::gif(source)?),
        ImageFormat::WebP => animation::webp(source)?,
        ImageFormat::Png => apng::open(source)?,
        _ => None,
    };
    animation.map_or_else(|| source.still().map(still), Ok)
}

fn by_ffmpeg(path: &Path, format: String) -> Result<Frames<'static>, ImageError> {
    let image = Video::open(path).and_then(|video| video.first_frame());
    let path = path.to_owned();
    image.map(still).map_err(|failure| match failure {
        VideoError::File(error) => error.into(),
        VideoError::NoFfmpeg { .. } => ImageError::NoFfmpeg { path, format },
        VideoError::NotRepeatable { .. } => ImageError::NeedsFile { path, format },
        VideoError::TooLarge { width, height, .. } => ImageError::TooLarge { path, width, height },
        VideoError::CannotRun { .. } => ImageError::Damaged { path, cause: failure.to_string() },
        _ => {
            let cause = format!("it is damaged, or the installed ffmpeg cannot read {format}");
            ImageError::Damaged { path, cause }
        }
    })
}

fn still(pixels: RgbaImage) -> Frames<'static> {
    Box::new(iter::once(Ok(Frame::new(pixels, DEFAULT_DELAY))))
}
