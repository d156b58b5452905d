//! Paints a shelf with labels on its rails.

use glowcast_host::label::Register;
use glowcast_spec::label::glyphs::{ANNUNCIATORS, CENTER_LINES, FLAG, SEGMENTS};
use glowcast_spec::label::lcd::{self, CHARACTERS};

use crate::report::Canvas;
use crate::report::segments::{
    Face, Ink, LABEL_CHARACTER, Look, SegmentDisplay, label, panel, rectangle,
};

/// The labels side by side, and the most that are painted.
pub(super) const ACROSS: usize = 3;
pub(super) const MOST_PAINTED: usize = 2 * ACROSS;
/// In pixels: the space round things, and the height of a rail's lip.
const SPACE: usize = 10;
const LIP: usize = 5;

type Point = (f32, f32);

/// The strokes of the annunciators beside a character, each with the signs that have it.
const MARKS: [(&str, Point, Point); 6] = [
    (".", (1.36, 1.0), (1.36, 1.0)),
    ("¢€", (1.32, 0.16), (1.72, 0.16)),
    ("¢€", (1.32, 0.16), (1.32, 0.56)),
    ("¢€", (1.32, 0.56), (1.72, 0.56)),
    ("¢", (1.53, 0.02), (1.53, 0.70)),
    ("€", (1.18, 0.36), (1.66, 0.36)),
];

/// What the rail shows of a label.
pub(super) struct Tag {
    pub caption: String,
    pub lcds: [Register; 2],
}

pub(super) struct Shelf {
    main: SegmentDisplay,
    second: SegmentDisplay,
}

/// A word of the face for each character.
fn words(register: &Register) -> Vec<u32> {
    let word = |(&character, sign): (&u16, char)| {
        let is_lit = |signs: &str| character & FLAG != 0 && signs.contains(sign);
        let marks = (SEGMENTS..).zip(MARKS).map(|(bit, mark)| u32::from(is_lit(mark.0)) << bit);
        u32::from(character & !FLAG) | marks.sum::<u32>()
    };
    register.characters.iter().zip(ANNUNCIATORS).map(word).collect()
}

impl Shelf {
    pub(super) fn new() -> Self {
        let point = |(x, y): (u8, u8)| (f32::from(x) / 2.0, f32::from(y) / 2.0);
        let segments = CENTER_LINES.map(|[from, to]| (point(from), point(to)));
        let lines = segments.into_iter().chain(MARKS.map(|(_, from, to)| (from, to)));
        let face = Face::from_lines(lines, 0.56, 0.1, 1.1);
        let [main, second] =
            [40, 24].map(|height| SegmentDisplay::new(&face, Look::Lcd, CHARACTERS, height));
        Self { main, second }
    }

    pub(super) fn paint(&self, tags: &[Tag]) -> Canvas {
        let (main, second) = (self.main.size(), self.second.size());
        let case = (main.0 + 2 * SPACE, main.1 + second.1 + 3 * SPACE);
        let pitch = (case.0 + 2 * SPACE, case.1 + 2 * LIP + 3 * SPACE);
        let (width, rows) = (tags.len().clamp(1, ACROSS) * pitch.0, tags.len().div_ceil(ACROSS));
        let mut canvas = panel(width, rows.max(1) * pitch.1);
        for top in (0..rows).map(|row| row * pitch.1 + 3 * SPACE / 2) {
            rectangle(&mut canvas, (0, top), (width, case.1 + 2 * LIP), Ink::Dim);
            rectangle(&mut canvas, (0, top + LIP), (width, case.1), Ink::Shadow);
        }
        for (place, tag) in tags.iter().enumerate() {
            let left = place % ACROSS * pitch.0 + SPACE;
            let top = place / ACROSS * pitch.1 + 3 * SPACE / 2 + LIP;
            rectangle(&mut canvas, (left, top), case, Ink::Raised);
            let (left, top, lower) = (left + SPACE, top + SPACE, top + main.1 + 2 * SPACE);
            self.main.draw(&mut canvas, (left, top), &words(&tag.lcds[0]));
            self.second.draw(&mut canvas, (left + main.0 - second.0, lower), &words(&tag.lcds[1]));
            for (line, text) in tag.caption.lines().enumerate() {
                label(&mut canvas, (left, lower + line * LABEL_CHARACTER.1), text, Ink::Text);
            }
            let is_lit = tag.lcds.iter().any(|register| register.flags & lcd::LED != 0);
            let lamp = if is_lit { Ink::Red } else { Ink::Shadow };
            rectangle(&mut canvas, (left, lower + second.1 - LIP), (SPACE, LIP), lamp);
        }
        canvas
    }
}
