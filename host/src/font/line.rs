//! Setting text on one line.

use std::collections::HashSet;
use std::ops::Range;

use super::pen::Pen;
use super::runs::{self, Face};
use super::{Edges, Font, Source, span};

/// How many missing characters a warning names before it only counts them.
const MAX_NAMED: usize = 8;

/// A line of text, cropped to its ink.
///
/// It is never shorter than a capital letter, so that a full stop stays on the baseline.
pub(crate) struct Line<'a> {
    font: &'a Font,
    /// The ink of each pixel, row by row.
    pixels: Vec<u8>,
    columns: Range<i32>,
    rows: Range<i32>,
    advance: i32,
    missing: Vec<char>,
}

impl<'a> Line<'a> {
    /// Outline glyphs are made to fit `rows`, unless the font has a size of its own.
    pub fn new(font: &'a Font, text: &str, rows: usize, edges: Edges) -> Self {
        Self::of_paragraph(font, text, runs::is_rtl(text), rows, edges)
    }

    /// Like [`new`](Self::new), for a line that takes its direction from its paragraph.
    pub fn of_paragraph(
        font: &'a Font,
        text: &str,
        is_rtl: bool,
        room: usize,
        edges: Edges,
    ) -> Self {
        let runs = runs::runs(font, text, is_rtl);
        let (largest, can_shrink) = match &font.source {
            Source::Outline(_, Some(size)) => (*size, false),
            Source::Outline(outline, None) => (outline.size_for(room), true),
            Source::Bitmap(_) => {
                // Capitals are about 0.7 em tall.
                let size = (font.capital_size(0).1.cast_unsigned() * 10 + 3) / 7;
                (size, runs.iter().any(|run| matches!(run.face, Face::System(_))))
            }
        };
        let write = |size| {
            let pen = Pen::write(font, &runs, size, edges);
            let rows = span(pen.ink().map(|(_, y, _)| y).chain([-pen.capital.1, -1]));
            (pen, rows)
        };
        // Accents and other scripts may reach further than the letters that gave the size.
        let smallest = if can_shrink { (largest * 2).div_ceil(3) } else { largest };
        let mut tries = (smallest..=largest).rev().map(write);
        let (pen, rows) =
            tries.find(|(_, rows)| rows.len() <= room).unwrap_or_else(|| write(largest));

        let columns = span(pen.ink().map(|(x, _, _)| x));
        let mut pixels = vec![0_u8; columns.len() * rows.len()];
        for (x, y, ink) in pen.ink() {
            let at = (y - rows.start) as usize * columns.len() + (x - columns.start) as usize;
            pixels[at] = pixels[at].saturating_add(ink);
        }
        let boxes = runs.iter().filter(|run| run.face == Face::Missing);
        let mut named = HashSet::new();
        let missing =
            boxes.flat_map(|run| run.text.chars()).filter(|&it| named.insert(it)).collect();
        Self { font, pixels, columns, rows, advance: pen.x, missing }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// How far the pen moved.
    pub fn advance(&self) -> i32 {
        self.advance
    }

    /// The top left corner, from where the pen started on the baseline.
    pub fn corner(&self) -> (i32, i32) {
        (self.columns.start, self.rows.start)
    }

    /// The column and row of each inked pixel from the top left corner, and the share of it that
    /// is covered.
    pub fn ink(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        let inked = self.pixels.iter().enumerate().filter(|&(_, &ink)| ink > 0);
        inked.map(|(at, &ink)| (at % self.width(), at / self.width(), f32::from(ink) / 255.0))
    }

    /// The characters that are shown as boxes.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// Names them, if there are any.
    pub fn warning(&self) -> Option<String> {
        self.font.warning(&self.missing)
    }
}

impl Font {
    /// Names the characters that it lacks, if any.
    pub(crate) fn warning(&self, missing: &[char]) -> Option<String> {
        let name = |&character: &char| format!("{character:?} (U+{:04X})", u32::from(character));
        let mut names: Vec<String> = missing.iter().take(MAX_NAMED).map(name).collect();
        if missing.len() > MAX_NAMED {
            names.push(format!("and {} more", missing.len() - MAX_NAMED));
        }
        let (font, list) = (&self.name, names.join(", "));
        let others = if self.borrows { ", as no installed font helps" } else { "" };
        (!names.is_empty()).then(|| format!("{font} lacks {list}; a box is shown instead{others}"))
    }
}
