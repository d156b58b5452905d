//! Places the glyphs of runs along a baseline.

use std::collections::HashMap;
use std::sync::Arc;

use unicode_bidi_mirroring::get_mirrored;
use unicode_segmentation::UnicodeSegmentation;

use super::outline::{Outline, Shaped};
use super::raster::Stamp;
use super::runs::{Face, Run};
use super::{Edges, Font, Glyph, Source, joining};
use crate::typography::is_unseen;

pub(super) struct Pen<'a> {
    font: &'a Font,
    /// The pixels to the em of outline glyphs.
    size: u32,
    edges: Edges,
    /// The width and the height of a capital.
    pub capital: (i32, i32),
    /// How far it has come.
    pub x: i32,
    placed: Vec<(i32, i32, Arc<Stamp>)>,
    bitmaps: HashMap<char, Arc<Stamp>>,
}

impl<'a> Pen<'a> {
    pub fn write(font: &'a Font, runs: &[Run], size: u32, edges: Edges) -> Self {
        let capital = font.capital_size(size);
        let mut pen =
            Self { font, size, edges, capital, x: 0, placed: Vec::new(), bitmaps: HashMap::new() };
        for run in runs {
            match (run.face, &font.source) {
                (Face::Own, Source::Bitmap(glyphs)) => pen.bitmap(glyphs, run),
                (Face::Own, Source::Outline(outline, _)) => pen.outline(outline, run),
                (Face::System(outline), _) => pen.outline(outline, run),
                (Face::Missing, _) => {
                    let glyph = Glyph::hollow_box(capital.0, capital.1);
                    run.text.chars().for_each(|_| pen.glyph('\0', &glyph));
                }
            }
        }
        pen
    }

    /// The column and row of each pixel from where it started, and its ink. Glyphs may overlap.
    pub fn ink(&self) -> impl Iterator<Item = (i32, i32, u8)> {
        (self.placed.iter()).flat_map(|(left, top, stamp)| {
            stamp.iter().map(move |&(x, y, ink)| (left + x, top + y, ink))
        })
    }

    fn bitmap(&mut self, glyphs: &HashMap<char, Glyph>, run: &Run) {
        let has = |it| self.font.has(it);
        let text = match run.is_rtl {
            true => {
                let joined = joining::join(&run.text, has);
                let backwards = joined.graphemes(true).rev().flat_map(str::chars);
                backwards.map(|it| get_mirrored(it).filter(|&it| has(it)).unwrap_or(it)).collect()
            }
            false => run.text.clone(),
        };
        for character in text.chars().filter(|&it| !is_unseen(it)) {
            match glyphs.get(&character) {
                Some(glyph) => self.glyph(character, glyph),
                // Only a space is set in a font that lacks it.
                None => self.x += self.capital.0,
            }
        }
    }

    fn glyph(&mut self, key: char, glyph: &Glyph) {
        let stamp = || Arc::new(glyph.ink().map(|(x, y)| (x, y, u8::MAX)).collect());
        let entry = self.bitmaps.entry(key).or_insert_with(stamp);
        self.placed.push((self.x, 0, entry.clone()));
        self.x += glyph.advance;
    }

    fn outline(&mut self, outline: &Outline, run: &Run) {
        for Shaped { stamp, x, y, advance } in
            outline.shape(&run.text, run.is_rtl, self.size, self.edges)
        {
            self.placed.push((self.x + x, y, stamp));
            self.x += advance;
        }
    }
}
