//! Why a show could not be made.

use std::path::PathBuf;

use glowcast_spec::sign::{Color, Palette};

use super::{MAX_SHOW_PIXELS, MAX_STAGE_SIDE, MAX_TEXT_CHARS, SCROLL_SPEEDS, Srgb};
use crate::image::ImageError;
use crate::video::VideoError;

/// Why a [`Show`](super::Show) could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum ShowError {
    #[error(transparent)]
    Image(#[from] ImageError),
    #[error(transparent)]
    Video(#[from] VideoError),
    #[error("the panel is {width} x {height}, and each side must be 1 to {MAX_STAGE_SIDE} pixels")]
    Size { width: usize, height: usize },
    #[error("the panel cannot show {color}; its colors are {}", names(*palette))]
    NotInPalette { color: Color, palette: Palette },
    #[error("the text and its background are both {color}, so the text would not be seen")]
    NoContrast { color: Color },
    #[error(
        "the panel cannot show {color}; its colors are {}, and a HUB75 sign built with --depth 8 \
         shows any",
        names(*palette)
    )]
    NeedsTrueColor { color: Srgb, palette: Palette },
    #[error("the text and its background are both {color}, so the text would not be seen")]
    NoSrgbContrast { color: Srgb },
    #[error(
        "cannot scroll at {pixels_per_s:?} pixels a second; give 0, or {} to {} with either sign",
        SCROLL_SPEEDS.start(),
        SCROLL_SPEEDS.end()
    )]
    Speed { pixels_per_s: f64 },
    #[error("the text has {length} characters, past the limit of {MAX_TEXT_CHARS}")]
    TextTooLong { length: usize },
    #[error("{path}: fitted to the panel, its frames pass the limit of {MAX_SHOW_PIXELS} pixels")]
    ImageTooLong { path: PathBuf },
    #[error("with this panel and text, the scene passes the limit of {MAX_SHOW_PIXELS} pixels")]
    SceneTooLong,
}

fn names(palette: Palette) -> String {
    palette.colors().iter().map(Color::to_string).collect::<Vec<_>>().join(", ")
}
