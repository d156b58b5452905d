//! What a label draws on a 128 x 64 OLED with an SSD1306.
//!
//! ```text
//! page 0      registers 1 to 3 of bank 0, as one line of text
//! page 1      registers 4 to 6
//! page 2      registers 7 and 8, and then the main register's dot, square and triangle
//! pages 3-5   what the main LCD would show, three times as large
//! pages 6-7   what the second would, twice as large
//! ```

use super::glyphs::ANNUNCIATORS;
use super::lcd::CHARACTERS;
use crate::dot_font;

/// Its size in pixels.
pub const SIZE: (usize, usize) = (128, 64);
/// The characters of each line of text. The lines are dark while the label is frozen.
pub const LINES: [usize; 3] = [3 * CHARACTERS, 3 * CHARACTERS, 2 * CHARACTERS];

/// What goes before the pixels of every picture, so that a module that has lost power recovers: the
/// address, each command after a control byte, and the control byte for data.
#[doc(hidden)]
pub fn preamble() -> Vec<u8> {
    #[rustfmt::skip]
    let commands = [
        0xA8, 63, 0xD3, 0, 0x40,   // 64 rows, from the first
        0xA1, 0xC8, 0xDA, 0x12,    // as the usual modules are wired
        0x20, 0, 0x21, 0, 127, 0x22, 0, 7, // the whole RAM, page by page
        0xA4, 0xA6,                // show it, lit for a one
        0x8D, 0x14, 0xAF,          // the charge pump, and on
    ];
    [0x78].into_iter().chain(commands.into_iter().flat_map(|it| [0x80, it])).chain([0x40]).collect()
}

/// The pages at which each band starts, and how many times as tall as the font it is.
#[doc(hidden)]
pub const BANDS: [(usize, usize); 4] = [(0, 1), (2, 1), (3, 3), (6, 2)];
/// The columns of segments that make no character.
#[doc(hidden)]
pub const UNKNOWN: [u8; dot_font::WIDTH] = [0x7F; dot_font::WIDTH];

/// The register that a column is drawn from.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// This one of its line's three.
    Text(u8),
    Main,
    Second,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// This column of the character whose flag is at the column's bit.
    Glyph(u8),
    /// These dots, if that bit is set.
    Mark(u8),
}

/// One column of a band. `bit` counts through a register from the top of its first byte.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub source: Source,
    pub bit: u8,
    pub ink: Ink,
}

/// The columns of a band, from the left.
#[doc(hidden)]
pub fn band(index: usize) -> Vec<Column> {
    const GAP: Column = Column { source: Source::Main, bit: 0, ink: Ink::Mark(0) };
    let (mut columns, scale) = (Vec::new(), BANDS[index].1);
    let mut draw = |source, bit: usize, inks: &[Ink], times: usize, gap: usize| {
        let column = |&ink| std::iter::repeat_n(Column { source, bit: bit as u8, ink }, times);
        columns.extend(inks.iter().flat_map(column).chain(vec![GAP; gap]));
    };
    let (glyph, flag) = ([0, 1, 2, 3, 4].map(Ink::Glyph), |place: usize| 8 + 12 * place);
    if index < 2 {
        for at in 0..LINES[2 * index] {
            draw(Source::Text((at / CHARACTERS) as u8), flag(at % CHARACTERS), &glyph, 1, 2);
        }
    } else {
        let source = [Source::Main, Source::Second][index - 2];
        for (place, annunciator) in ANNUNCIATORS.into_iter().enumerate() {
            let has_point = annunciator == '.';
            draw(source, flag(place), &glyph, scale, usize::from(!has_point));
            if has_point {
                draw(source, flag(place), &[Ink::Mark(0), Ink::Mark(0x40), Ink::Mark(0x40)], 1, 1);
            }
        }
        for place in [4, 5] {
            draw(source, flag(place), &dot_font::columns(ANNUNCIATORS[place]).map(Ink::Mark), 2, 0);
        }
    }
    if index == 1 {
        let [dot, triangle] = [
            [0x1C, 0x3E, 0x7F, 0x7F, 0x7F, 0x3E, 0x1C],
            [0x40, 0x70, 0x7C, 0x7F, 0x7C, 0x70, 0x40],
        ];
        draw(Source::Main, 0, &[], 0, 10);
        for (bit, shape) in [(3, dot), (2, [0x7F; 7]), (1, triangle)] {
            draw(Source::Main, bit, &shape.map(Ink::Mark), 1, 4);
        }
    }
    assert!(columns.len() <= SIZE.0);
    columns.resize(SIZE.0, GAP);
    columns
}
