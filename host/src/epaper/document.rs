//! Text files, set in lines for a panel.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use glowcast_spec::epaper::{EpaperParams, LINE_ROWS};
use unicode_segmentation::UnicodeSegmentation;

use super::Page;
use crate::font::{self, Edges, Font, Line};
use crate::text::{self, Encoding, TextError};
use crate::typography::is_unseen;

/// The largest text file.
pub const MAX_TEXT_BYTES: u64 = 4 << 20;
/// The built-in font of [`LINE_ROWS`] rows is this wide, and has this many rows above its baseline.
const CHARACTER_COLUMNS: usize = 6;
const ASCENT: i32 = 7;
const TAB_COLUMNS: usize = 8 * CHARACTER_COLUMNS;

/// A text, wrapped at words to a panel's width.
#[derive(Debug)]
pub struct Document {
    panel: EpaperParams,
    font: Font,
    lines: Vec<String>,
    /// For each line, whether its paragraph runs from right to left.
    is_rtl: Vec<bool>,
    missing: Vec<char>,
}

/// A letter with its marks, and the columns that it takes.
type Cluster<'a> = (&'a str, usize);

impl Document {
    /// Reads a file as [`text::read`] does.
    ///
    /// # Errors
    /// See [`TextError`].
    pub fn open(panel: &EpaperParams, path: &Path) -> Result<Self, TextError> {
        Self::open_as(panel, path, None)
    }

    /// Like [`open`](Self::open), for a file whose encoding may be known.
    ///
    /// # Errors
    /// See [`TextError`].
    pub fn open_as(
        panel: &EpaperParams,
        path: &Path,
        encoding: Option<Encoding>,
    ) -> Result<Self, TextError> {
        Ok(Self::new(panel, &text::read_as(path, MAX_TEXT_BYTES, encoding)?))
    }

    /// Tabs stop every eight characters, and a word too long for a line is split.
    pub fn new(panel: &EpaperParams, text: &str) -> Self {
        let font = Font::built_in(LINE_ROWS as usize);
        // Word processors end lines and pages with these too.
        let text =
            text::normalize(text).replace(['\x0B', '\x0C', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
        let (mut widths, mut missing) = (HashMap::new(), BTreeSet::new());
        let (mut lines, mut is_rtl) = (Vec::new(), Vec::new());
        for paragraph in text.trim_end().lines() {
            let clusters = measure(paragraph.trim_end(), |cluster| {
                *widths.entry(cluster).or_insert_with(|| {
                    let line = Line::new(&font, cluster, LINE_ROWS as usize, Edges::Crisp);
                    missing.extend(line.missing().iter().copied());
                    // Joined to its neighbors, a narrow letter may be wider than it is alone.
                    let least = if cluster.chars().all(is_unseen) { 0 } else { CHARACTER_COLUMNS };
                    least.max(line.advance().max(0) as usize)
                })
            });
            wrap(&clusters, panel.columns() as usize, &mut lines);
            is_rtl.resize(lines.len(), font::is_rtl(paragraph));
        }
        Self { panel: *panel, font, lines, is_rtl, missing: Vec::from_iter(missing) }
    }

    /// Its lines, as wrapped.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// The page with line `top` at the top, at the brightest level.
    pub fn page(&self, top: usize) -> Page {
        let (columns, rows) = (self.panel.columns() as i32, self.panel.rows() as i32);
        let mut inked = vec![false; (columns * rows) as usize];
        let lines = self.lines.iter().zip(&self.is_rtl).skip(top);
        for (index, (text, &is_rtl)) in (0..self.panel.text_lines() as i32).zip(lines) {
            let line =
                Line::of_paragraph(&self.font, text, is_rtl, LINE_ROWS as usize, Edges::Crisp);
            let (left, above) = line.corner();
            let left = left + if is_rtl { (columns - line.advance()).max(0) } else { 0 };
            // A line with tall or deep letters leaves the baseline to stay in its rows.
            let first = (ASCENT + above).min(LINE_ROWS as i32 - line.height() as i32).max(0);
            for (x, y, _) in line.ink() {
                let x = left + x as i32;
                let row = index * LINE_ROWS as i32 + (first + y as i32).min(LINE_ROWS as i32 - 1);
                if (0..columns).contains(&x) && row < rows {
                    inked[(row * columns + x) as usize] = true;
                }
            }
        }
        let brightest = (self.panel.levels() - 1) as u8;
        Page::from_fn(&self.panel, |x, y| {
            brightest * u8::from(inked[(y * columns as u32 + x) as usize])
        })
    }

    /// Names the characters that the font lacks, if any.
    pub fn warning(&self) -> Option<String> {
        self.font.warning(&self.missing)
    }
}

/// The clusters of a paragraph, with spaces for its tabs.
fn measure<'a>(paragraph: &'a str, mut width: impl FnMut(&'a str) -> usize) -> Vec<Cluster<'a>> {
    let (mut clusters, mut column) = (Vec::new(), 0_usize);
    for cluster in paragraph.graphemes(true) {
        let (cluster, count) = match cluster {
            "\t" => (" ", (TAB_COLUMNS - column % TAB_COLUMNS).div_ceil(CHARACTER_COLUMNS)),
            _ => (cluster, 1),
        };
        let width = width(cluster);
        clusters.extend(std::iter::repeat_n((cluster, width), count));
        column += width * count;
    }
    clusters
}

fn wrap(mut rest: &[Cluster], columns: usize, lines: &mut Vec<String>) {
    let is_space = |&(it, _): &Cluster| {
        it.chars().all(|it| it.is_whitespace() && !"\u{A0}\u{2007}\u{202F}".contains(it))
    };
    loop {
        let mut used = 0;
        let fitting = rest.iter().take_while(|(_, width)| {
            used += width;
            used <= columns
        });
        let fitting = fitting.count().max(1);
        let after_a_word = |&at: &usize| is_space(&rest[at]) && !is_space(&rest[at - 1]);
        let end = match fitting < rest.len() {
            true => (1..=fitting).rev().find(after_a_word).unwrap_or(fitting),
            false => rest.len(),
        };
        lines.push(rest[..end].iter().map(|&(it, _)| it).collect());
        rest = &rest[end..];
        rest = &rest[rest.iter().take_while(|it| is_space(it)).count()..];
        if rest.is_empty() {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::epaper::Timing;

    use super::*;

    fn document(text: &str) -> Document {
        Document::new(&EpaperParams::new(64, 18, 2, Timing::default()).unwrap(), text)
    }

    #[test]
    fn lines_wrap_at_words_and_tabs_stop_every_eight() {
        let wrapped = document("one two three\n\na\tb\nabcdefghijklm  \n");
        assert_eq!(wrapped.lines(), ["one two", "three", "", "a       b", "abcdefghij", "klm"]);
    }

    #[test]
    fn lines_share_a_baseline_and_keep_their_indent() {
        let page = document("_\n  L").page(0);
        let inked = |rows: std::ops::Range<u32>| -> Vec<(u32, u32)> {
            rows.flat_map(|y| (0..64).map(move |x| (x, y)))
                .filter(|&(x, y)| page.level(x, y) == 1)
                .collect()
        };
        assert!(inked(0..9).iter().all(|&(x, y)| x < 6 && y > 6) && !inked(0..9).is_empty());
        assert!(inked(9..18).iter().all(|&(x, _)| (12..18).contains(&x)));
        assert_eq!(inked(9..18).last().map(|&(_, y)| y), Some(9 + 6));
    }

    #[test]
    fn a_character_that_the_font_lacks_is_named() {
        assert!(document("a\n\u{FDD0}").warning().unwrap().contains("U+FDD0"));
        assert_eq!(document("Ωж ø").warning(), None);
    }
}
