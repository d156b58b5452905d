//! Bitmap fonts, built in or from BDF files, and the setting of a line of text in one.

mod bdf;
mod built_in;
mod line;

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::file::{self, FileError};
pub(crate) use line::Line;

/// The largest BDF file. GNU Unifont takes about 10 MiB.
pub const MAX_FILE_BYTES: u64 = 32 << 20;
/// The largest width, height, offset or advance of a glyph, in pixels.
pub const MAX_GLYPH_PIXELS: i32 = 128;

/// Why a font could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum FontError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: not a BDF font, which starts with STARTFONT; otf2bdf and pcf2bdf make one")]
    NotBdf { path: PathBuf },
    #[error("{path}, line {line}: {cause}")]
    Malformed { path: PathBuf, line: usize, cause: String },
    #[error("{path}: the font has no glyphs for Unicode characters")]
    NoGlyphs { path: PathBuf },
}

/// A bitmap font, proportional or not.
#[derive(Clone)]
pub struct Font {
    /// What warnings call it.
    name: String,
    glyphs: HashMap<char, Glyph>,
}

impl Font {
    /// The largest built-in font of at most `max_height` rows. They have from 6 to 20.
    ///
    /// They cover the Latin, Greek and Cyrillic alphabets of Europe, and the euro sign.
    pub fn built_in(max_height: usize) -> Self {
        Self { name: "the built-in font".into(), glyphs: built_in::glyphs(max_height) }
    }

    /// Loads a BDF file.
    pub fn open(path: &Path) -> Result<Self, FontError> {
        let glyphs = bdf::parse(path, &file::read(path, MAX_FILE_BYTES)?)?;
        Ok(Self { name: format!("the font {}", path.display()), glyphs })
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({} glyphs)", self.name, self.glyphs.len())
    }
}

/// The shape of one character.
///
/// Positions count rightwards from the pen and downwards from the baseline,
/// so a capital letter stands on row -1.
#[derive(Clone, Default, PartialEq)]
struct Glyph {
    /// How far the pen moves on.
    advance: i32,
    left: i32,
    top: i32,
    /// The leftmost pixel of a row is its most significant bit.
    rows: Vec<u128>,
}

impl Glyph {
    const LEFTMOST: u128 = 1 << (MAX_GLYPH_PIXELS - 1);

    /// The column and row of each pixel that is set, top row first.
    fn ink(&self) -> impl Iterator<Item = (i32, i32)> {
        (self.top..).zip(&self.rows).flat_map(move |(y, &row)| {
            let width = MAX_GLYPH_PIXELS - row.trailing_zeros().cast_signed();
            let set = (0..width).filter(move |x| row & Self::LEFTMOST >> x != 0);
            set.map(move |x| (self.left + x, y))
        })
    }
}
