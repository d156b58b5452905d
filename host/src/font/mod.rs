//! Fonts, built in or from BDF, TrueType and OpenType files, and the setting of a line of text.

mod bdf;
mod built_in;
mod glyph;
mod joining;
mod line;
mod outline;
mod pen;
mod raster;
mod runs;
mod system;

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::file::{self, FileError};
use glyph::Glyph;
pub(crate) use line::Line;
use outline::Outline;
pub(crate) use runs::is_rtl;

/// The largest font file. GNU Unifont takes about 10 MiB, and Noto Sans CJK 20.
pub const MAX_FILE_BYTES: u64 = 32 << 20;
/// The largest width, height, offset or advance of a BDF glyph, and the largest em, in pixels.
pub const MAX_GLYPH_PIXELS: i32 = 128;

/// Why a font could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum FontError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: not a BDF font, nor a TrueType or OpenType one")]
    NotBdf { path: PathBuf },
    #[error("{path}, line {line}: {cause}")]
    Malformed { path: PathBuf, line: usize, cause: String },
    #[error("{path}: the font has no glyphs for Unicode characters")]
    NoGlyphs { path: PathBuf },
    #[error("{path}: this is a {format} font; convert it with {tool}")]
    Format { path: PathBuf, format: &'static str, tool: &'static str },
    #[error("{path}: this TrueType or OpenType font is damaged or cut short")]
    Damaged { path: PathBuf },
    #[error(
        "{path}: the font has no outlines; it is cut short, or holds only pictures, as of emoji"
    )]
    NoOutlines { path: PathBuf },
    #[error(
        "{path}: a BDF font has one size; only a TrueType or OpenType font can be given another"
    )]
    FixedSize { path: PathBuf },
    #[error("a font's size must be 1 to {MAX_GLYPH_PIXELS} pixels, not {pixels_per_em}")]
    Size { pixels_per_em: u32 },
}

/// A font of bitmaps or of outlines.
#[derive(Clone)]
pub struct Font {
    /// What warnings call it.
    name: String,
    source: Source,
    /// Whether it takes what it lacks from the installed fonts.
    borrows: bool,
}

#[derive(Clone)]
enum Source {
    Bitmap(HashMap<char, Glyph>),
    /// With its pixels to the em, unless it is to fit the panel.
    Outline(Arc<Outline>, Option<u32>),
}

/// How outline glyphs end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Edges {
    /// Each pixel is inked or blank.
    Crisp,
    /// Each has as much ink as the glyph covers of it.
    Smooth,
}

impl Font {
    /// The largest built-in font of at most `max_height` rows. They have from 6 to 20.
    ///
    /// They cover the Latin, Greek and Cyrillic alphabets of Europe, and the euro sign. Other
    /// characters come from the fonts that are installed, which are not looked at until then.
    pub fn built_in(max_height: usize) -> Self {
        let source = Source::Bitmap(built_in::glyphs(max_height));
        Self { name: "the built-in font".into(), source, borrows: true }
    }

    /// Loads a BDF, TrueType or OpenType file, or the first font of a collection. Outlines are
    /// drawn as large as the panel allows.
    pub fn open(path: &Path) -> Result<Self, FontError> {
        let (bytes, name) =
            (file::read(path, MAX_FILE_BYTES)?, format!("the font {}", path.display()));
        let other = |format, tool| Err(FontError::Format { path: path.into(), format, tool });
        let source = match bytes.first_chunk::<4>() {
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") if bytes.len() > 4 => {
                Source::Outline(Arc::new(open_outline(path, bytes)?), None)
            }
            Some(b"wOFF" | b"wOF2") => return other("WOFF", "fonttools"),
            Some(b"\x01fcp") => return other("PCF", "pcf2bdf"),
            _ => Source::Bitmap(bdf::parse(path, &bytes)?),
        };
        Ok(Self { name, source, borrows: false })
    }

    /// Loads a TrueType or OpenType file, to be drawn at one size on any panel.
    pub fn open_sized(path: &Path, pixels_per_em: u32) -> Result<Self, FontError> {
        if !(1..=MAX_GLYPH_PIXELS.cast_unsigned()).contains(&pixels_per_em) {
            return Err(FontError::Size { pixels_per_em });
        }
        let mut font = Self::open(path)?;
        match &mut font.source {
            Source::Outline(_, size) => *size = Some(pixels_per_em),
            Source::Bitmap(_) => return Err(FontError::FixedSize { path: path.into() }),
        }
        Ok(font)
    }

    fn has(&self, character: char) -> bool {
        match &self.source {
            Source::Bitmap(glyphs) => glyphs.contains_key(&character),
            Source::Outline(outline, _) => outline.has(character),
        }
    }

    /// The size of an H, or of the first glyph with ink in a font that has none. Outlines are drawn
    /// at `size`.
    fn capital_size(&self, size: u32) -> (i32, i32) {
        let ink: Vec<_> = match &self.source {
            Source::Bitmap(glyphs) => {
                let inked = glyphs.iter().filter(|(_, glyph)| glyph.ink().next().is_some());
                let model = glyphs.get(&'H').or_else(|| Some(inked.min_by_key(|entry| entry.0)?.1));
                model.into_iter().flat_map(Glyph::ink).collect()
            }
            Source::Outline(outline, _) if outline.has('H') => {
                let glyphs = outline.shape("H", false, size, Edges::Crisp);
                glyphs.iter().flat_map(|it| it.stamp.iter().map(|&(x, y, _)| (x, y))).collect()
            }
            Source::Outline(..) => {
                vec![(1, 1), (size.cast_signed() / 2, size.cast_signed() * 2 / 3)]
            }
        };
        let sides = [span(ink.iter().map(|it| it.0)), span(ink.iter().map(|it| it.1))];
        // A box any smaller would have no hole.
        sides.map(|side| (side.len() as i32).clamp(3, MAX_GLYPH_PIXELS)).into()
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Bitmap(glyphs) => write!(f, "{} ({} glyphs)", self.name, glyphs.len()),
            Source::Outline(..) => write!(f, "{} (outlines)", self.name),
        }
    }
}

fn open_outline(path: &Path, bytes: Vec<u8>) -> Result<Outline, FontError> {
    let path = path.to_owned();
    match Outline::new(bytes, 0) {
        None => Err(FontError::Damaged { path }),
        Some(outline) if !outline.has_outlines() => Err(FontError::NoOutlines { path }),
        Some(outline) if !outline.has_characters() => Err(FontError::NoGlyphs { path }),
        Some(outline) => Ok(outline),
    }
}

/// The shortest range that holds every position.
fn span(positions: impl Iterator<Item = i32>) -> Range<i32> {
    let each = positions.map(|at| at..at + 1);
    each.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}
