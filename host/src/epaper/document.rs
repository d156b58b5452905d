//! Text files, set in lines for a panel.

use std::path::Path;

use glowcast_spec::epaper::{EpaperParams, LINE_ROWS};

use super::Page;
use crate::font::{Font, Line};
use crate::text::{self, TextError};

/// The largest text file.
pub const MAX_TEXT_BYTES: u64 = 4 << 20;
/// The built-in font of [`LINE_ROWS`] rows is this wide, and has this many rows above its baseline.
const CHARACTER_COLUMNS: u32 = 6;
const ASCENT: i32 = 7;
const TAB_COLUMNS: usize = 8;

/// A text, wrapped at words to a panel's width.
#[derive(Debug)]
pub struct Document {
    panel: EpaperParams,
    font: Font,
    lines: Vec<String>,
}

impl Document {
    /// Reads a file as [`text::read`] does.
    ///
    /// # Errors
    /// See [`TextError`].
    pub fn open(panel: &EpaperParams, path: &Path) -> Result<Self, TextError> {
        Ok(Self::new(panel, &text::read(path, MAX_TEXT_BYTES)?))
    }

    /// Tabs stop every eight characters, and a word too long for a line is split.
    pub fn new(panel: &EpaperParams, text: &str) -> Self {
        let (width, mut lines) = ((panel.columns() / CHARACTER_COLUMNS) as usize, Vec::new());
        text::normalize(text)
            .trim_end()
            .lines()
            .for_each(|line| wrap(&expand_tabs(line.trim_end()), width, &mut lines));
        Self { panel: *panel, font: Font::built_in(LINE_ROWS as usize), lines }
    }

    /// Its lines, as wrapped.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// The page with line `top` at the top, at the brightest level.
    pub fn page(&self, top: usize) -> Page {
        let (columns, rows) = (self.panel.columns() as i32, self.panel.rows() as i32);
        let mut inked = vec![false; (columns * rows) as usize];
        for (index, line) in (0..self.panel.text_lines() as i32).zip(self.lines.iter().skip(top)) {
            for (x, y) in Line::new(&self.font, line).ink_from_origin() {
                let row = index * LINE_ROWS as i32 + (ASCENT + y).clamp(0, LINE_ROWS as i32 - 1);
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
        let characters: std::collections::BTreeSet<char> =
            self.lines.iter().flat_map(|line| line.chars()).collect();
        let apart: String = characters.into_iter().flat_map(|character| [character, ' ']).collect();
        Line::new(&self.font, &apart).warning()
    }
}

fn expand_tabs(line: &str) -> Vec<char> {
    let mut characters = Vec::new();
    for character in line.chars() {
        match character {
            '\t' => characters.resize((characters.len() + 1).next_multiple_of(TAB_COLUMNS), ' '),
            _ => characters.push(character),
        }
    }
    characters
}

fn wrap(mut rest: &[char], width: usize, lines: &mut Vec<String>) {
    while rest.len() > width {
        let after_a_word = |at: &usize| rest[*at] == ' ' && rest[at - 1] != ' ';
        let end = (1..=width).rev().find(after_a_word).unwrap_or(width);
        lines.push(rest[..end].iter().collect());
        rest = &rest[end..];
        rest = &rest[rest.iter().take_while(|&&character| character == ' ').count()..];
    }
    lines.push(rest.iter().collect());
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
        assert!(document("a\n語").warning().unwrap().contains("U+8A9E"));
        assert_eq!(document("Ωж ø").warning(), None);
    }
}
