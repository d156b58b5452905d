//! A reader for Adobe's Glyph Bitmap Distribution Format.
//!
//! It reads only what drawing needs, and trusts no count in the header: editors leave them stale.

use std::collections::HashMap;
use std::path::Path;

use super::{FontError, Glyph, MAX_GLYPH_PIXELS};
use crate::encoding;

/// Registries whose glyph numbers agree with Unicode only within ASCII, ISO 8859-1 aside.
const LEGACY_REGISTRIES: [&str; 8] =
    ["ISO8859", "KOI8", "MICROSOFT", "IBM", "JIS", "GB", "KSC", "BIG5"];

pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<HashMap<char, Glyph>, FontError> {
    // All that matters in a BDF is ASCII, so a comment in any code page can be let through.
    let text = encoding::skim(bytes).replace("\r\n", "\n");
    let mut lines = (1..)
        .zip(text.split(['\n', '\r']).map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with("COMMENT"));
    if !lines.next().is_some_and(|(_, line)| line.starts_with("STARTFONT")) {
        return Err(FontError::NotBdf { path: path.into() });
    }

    let malformed = |line, cause| FontError::Malformed { path: path.into(), line, cause };
    let mut parser = Parser::default();
    let mut last = 1;
    for (number, line) in lines.take_while(|&(_, line)| line != "ENDFONT") {
        parser.line(line).map_err(|cause| malformed(number, cause))?;
        last = number;
    }
    if parser.draft.is_some() {
        return Err(malformed(last, "the font ends in the middle of a glyph".into()));
    }
    let glyphs = parser.into_unicode();
    if glyphs.is_empty() { Err(FontError::NoGlyphs { path: path.into() }) } else { Ok(glyphs) }
}

#[derive(Default)]
struct Parser {
    registry: String,
    encoding: String,
    /// The metrics of glyphs that give none of their own.
    defaults: Metrics,
    draft: Option<Draft>,
    glyphs: HashMap<char, Glyph>,
}

#[derive(Clone, Copy, Default)]
struct Metrics {
    advance: Option<i32>,
    /// The width, the height, and the offsets of the lower left corner, upwards positive.
    bounds: Option<[i32; 4]>,
}

/// The glyph being read.
struct Draft {
    character: Option<char>,
    metrics: Metrics,
    /// `None` until BITMAP.
    rows: Option<Vec<u128>>,
}

impl Parser {
    fn line(&mut self, line: &str) -> Result<(), String> {
        let (keyword, values) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let Some(draft) = &mut self.draft else {
            let name = || values.trim().trim_matches('"').to_uppercase();
            match keyword {
                "CHARSET_REGISTRY" => self.registry = name(),
                "CHARSET_ENCODING" => self.encoding = name(),
                "STARTCHAR" => {
                    self.draft =
                        Some(Draft { character: None, metrics: self.defaults, rows: None });
                }
                "BITMAP" | "ENDCHAR" => return Err(format!("{keyword} with no STARTCHAR")),
                _ => self.defaults.read(keyword, values)?,
            }
            return Ok(());
        };
        match (keyword, &mut draft.rows) {
            ("STARTCHAR", _) => return Err("the glyph before this one has no ENDCHAR".into()),
            ("ENDCHAR", _) => {
                let glyph = draft.finish()?;
                self.glyphs.extend(draft.character.map(|character| (character, glyph)));
                self.draft = None;
            }
            (_, Some(rows)) if rows.len() == MAX_GLYPH_PIXELS as usize => {
                return Err(format!(
                    "the glyph has more than the limit of {MAX_GLYPH_PIXELS} rows"
                ));
            }
            (_, Some(rows)) => rows.push(bitmap_row(line)?),
            ("BITMAP", rows) => *rows = Some(Vec::new()),
            ("ENCODING", _) => {
                // -1 marks a glyph that stands for no character.
                let [code] = numbers(keyword, values)?;
                draft.character = char::from_u32(code.cast_unsigned());
            }
            _ => draft.metrics.read(keyword, values)?,
        }
        Ok(())
    }

    /// Drops the glyphs whose numbers would be taken for the wrong characters.
    fn into_unicode(mut self) -> HashMap<char, Glyph> {
        let is_latin_1 = self.registry == "ISO8859" && self.encoding == "1";
        if !is_latin_1 && LEGACY_REGISTRIES.iter().any(|name| self.registry.starts_with(name)) {
            self.glyphs.retain(|character, _| character.is_ascii());
        }
        self.glyphs
    }
}

impl Metrics {
    /// Takes a line that gives a metric, and ignores any other.
    fn read(&mut self, keyword: &str, values: &str) -> Result<(), String> {
        match keyword {
            "DWIDTH" => self.advance = Some(pixels::<1>(keyword, values)?[0]),
            "BBX" => self.bounds = Some(pixels(keyword, values)?),
            // This bounds the union of all glyphs, so it may pass the limit when none of them does.
            "FONTBOUNDINGBOX" => self.bounds = pixels(keyword, values).ok(),
            _ => {}
        }
        Ok(())
    }
}

impl Draft {
    fn finish(&self) -> Result<Glyph, String> {
        let [width, height, left, bottom] = self.metrics.bounds.ok_or("the glyph has no BBX")?;
        let rows = self.rows.as_deref().unwrap_or_default();
        if width < 0 || height < 0 {
            return Err(format!("the glyph's BBX has a negative size, {width} x {height}"));
        }
        // Editors disagree on how many rows a blank glyph needs.
        if rows.len() != height as usize && rows.iter().any(|&row| row != 0) {
            return Err(format!("the glyph has {} rows, but its BBX says {height}", rows.len()));
        }
        let padding = u128::MAX.unbounded_shr(width.cast_unsigned());
        Ok(Glyph {
            advance: self.metrics.advance.unwrap_or(left + width),
            left,
            top: -bottom - height,
            rows: rows.iter().take(height as usize).map(|row| row & !padding).collect(),
        })
    }
}

fn bitmap_row(line: &str) -> Result<u128, String> {
    let digits = line.get(..MAX_GLYPH_PIXELS as usize / 4).unwrap_or(line);
    match u128::from_str_radix(digits, 16) {
        Ok(row) if !digits.starts_with('+') => Ok(row << (u128::BITS as usize - 4 * digits.len())),
        _ => Err(format!("expected a row of hexadecimal digits or ENDCHAR, found {line:.40}")),
    }
}

fn numbers<const N: usize>(keyword: &str, values: &str) -> Result<[i32; N], String> {
    let numbers: Vec<i32> =
        values.split_whitespace().take(N).map_while(|n| n.parse().ok()).collect();
    let plural = if N == 1 { "" } else { "s" };
    numbers
        .try_into()
        .map_err(|_| format!("{keyword} needs {N} integer{plural}, not \"{values:.40}\""))
}

fn pixels<const N: usize>(keyword: &str, values: &str) -> Result<[i32; N], String> {
    let numbers = numbers(keyword, values)?;
    match numbers.iter().find(|n| !(-MAX_GLYPH_PIXELS..=MAX_GLYPH_PIXELS).contains(*n)) {
        Some(n) => Err(format!("{keyword} has {n}, past the limit of {MAX_GLYPH_PIXELS} pixels")),
        None => Ok(numbers),
    }
}
