//! Setting text on one line.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::{Font, Glyph};

/// How many missing characters a warning names before it only counts them.
const MAX_NAMED: usize = 8;

/// A line of text, cropped to its ink.
///
/// It is never shorter than a capital letter, so that a full stop stays on the baseline.
pub(crate) struct Line<'a> {
    font: &'a Font,
    /// Each glyph, and where the pen was for it.
    glyphs: Vec<(i32, Cow<'a, Glyph>)>,
    columns: Range<i32>,
    rows: Range<i32>,
    missing: Vec<char>,
}

impl<'a> Line<'a> {
    pub fn new(font: &'a Font, text: &str) -> Self {
        let (capital_width, capital_height) = capital_size(font);
        let (mut glyphs, mut missing, mut pen) = (Vec::new(), Vec::new(), 0);
        for character in printable(&text.replace("\r\n", "\n")) {
            let glyph = match font.glyphs.get(&character) {
                Some(glyph) => Cow::Borrowed(glyph),
                None if character == ' ' => {
                    Cow::Owned(Glyph { advance: capital_width, ..Glyph::default() })
                }
                None => {
                    missing.push(character);
                    Cow::Owned(hollow_box(capital_width, capital_height))
                }
            };
            let advance = glyph.advance;
            glyphs.push((pen, glyph));
            pen += advance;
        }
        let mut named = HashSet::new();
        missing.retain(|&character| named.insert(character));
        let columns = span(ink(&glyphs).map(|(x, _)| x));
        let rows = span(ink(&glyphs).map(|(_, y)| y).chain([-capital_height, -1]));
        Self { font, glyphs, columns, rows, missing }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The column and row of each pixel that is set, from the top left corner.
    pub fn ink(&self) -> impl Iterator<Item = (usize, usize)> {
        let (left, top) = (self.columns.start, self.rows.start);
        ink(&self.glyphs).map(move |(x, y)| ((x - left) as usize, (y - top) as usize))
    }

    /// The same pixels, from where the pen started on the baseline.
    pub fn ink_from_origin(&self) -> impl Iterator<Item = (i32, i32)> {
        ink(&self.glyphs)
    }

    /// Names the characters that the font lacks, if any.
    pub fn warning(&self) -> Option<String> {
        let name = |&character: &char| format!("{character:?} (U+{:04X})", u32::from(character));
        let mut names: Vec<String> = self.missing.iter().take(MAX_NAMED).map(name).collect();
        if self.missing.len() > MAX_NAMED {
            names.push(format!("and {} more", self.missing.len() - MAX_NAMED));
        }
        let (font, list) = (&self.font.name, names.join(", "));
        (!names.is_empty()).then(|| format!("{font} lacks {list}; a box is shown instead"))
    }
}

/// Composes accents, makes all white space plain, and drops the marks that are meant to be unseen.
fn printable(text: &str) -> impl Iterator<Item = char> {
    let seen = text.chars().filter(|&character| !is_unseen(character));
    seen.nfc().map(|character| if character.is_whitespace() { ' ' } else { character })
}

/// The soft hyphen, zero-width and direction marks, variation selectors, and the byte-order mark.
fn is_unseen(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

fn ink(glyphs: &[(i32, Cow<'_, Glyph>)]) -> impl Iterator<Item = (i32, i32)> {
    glyphs.iter().flat_map(|(pen, glyph)| glyph.ink().map(move |(x, y)| (pen + x, y)))
}

/// The shortest range that holds every position.
fn span(positions: impl Iterator<Item = i32>) -> Range<i32> {
    let each = positions.map(|at| at..at + 1);
    each.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

/// The size of an H, or of the first glyph with ink in a font that has none.
fn capital_size(font: &Font) -> (i32, i32) {
    let inked = font.glyphs.iter().filter(|(_, glyph)| glyph.ink().next().is_some());
    let model = font.glyphs.get(&'H').or_else(|| Some(inked.min_by_key(|entry| entry.0)?.1));
    let ink = || model.into_iter().flat_map(Glyph::ink);
    let (width, height) = (span(ink().map(|(x, _)| x)).len(), span(ink().map(|(_, y)| y)).len());
    // A box any smaller would have no hole.
    (width.max(3) as i32, height.max(3) as i32)
}

/// Stands in for a missing character. A question mark could be mistaken for part of the text.
fn hollow_box(width: i32, height: i32) -> Glyph {
    let edge = !u128::MAX.unbounded_shr(width.cast_unsigned());
    let sides = Glyph::LEFTMOST | Glyph::LEFTMOST >> (width - 1);
    let rows = (0..height).map(|y| if y == 0 || y == height - 1 { edge } else { sides }).collect();
    Glyph { advance: width + 1, left: 0, top: -height, rows }
}
