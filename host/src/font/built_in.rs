//! The X11 "fixed" fonts that embedded-graphics bundles, with their code pages merged.

use std::collections::HashMap;
use std::sync::OnceLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::mapping::Mapping;
use embedded_graphics::mono_font::{self, MonoFont};
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::Glyph;

/// One size of font in each of its code pages.
type Face = [&'static MonoFont<'static>; 8];

macro_rules! faces {
    ($($size:ident),*) => {
        [$([
            &mono_font::iso_8859_1::$size,  // Western Europe
            &mono_font::iso_8859_2::$size,  // Central Europe
            &mono_font::iso_8859_5::$size,  // Cyrillic
            &mono_font::iso_8859_7::$size,  // Greek
            &mono_font::iso_8859_9::$size,  // Turkish
            &mono_font::iso_8859_10::$size, // Nordic
            &mono_font::iso_8859_13::$size, // Baltic, and curly quotes
            &mono_font::iso_8859_16::$size, // Romanian, French ligatures and the euro
        ]),*]
    };
}

/// Shortest first. Bold is used where there is one, as strokes two LEDs wide read from farther off.
const FACES: [Face; 9] = faces![
    FONT_4X6,
    FONT_5X7,
    FONT_5X8,
    FONT_6X9,
    FONT_6X10,
    FONT_7X13_BOLD,
    FONT_7X14_BOLD,
    FONT_9X15_BOLD,
    FONT_10X20
];

pub(super) fn glyphs(max_height: usize) -> HashMap<char, Glyph> {
    // Merging takes milliseconds, and a live sign asks for a font with every request.
    static MERGED: [OnceLock<HashMap<char, Glyph>>; FACES.len()] = [const { OnceLock::new() }; _];
    let fits = |face: &Face| face[0].character_size.height as usize <= max_height;
    let size = FACES.iter().rposition(fits).unwrap_or(0);
    MERGED[size].get_or_init(|| merge(FACES[size])).clone()
}

fn merge(face: Face) -> HashMap<char, Glyph> {
    let mut glyphs = HashMap::new();
    for page in face {
        // A page draws a question mark for whatever it lacks.
        let lacking = glyph(page, '?');
        for character in Mapping::iter().flat_map(|mapping| mapping.glyph_mapping().chars()) {
            let glyph = glyph(page, character);
            if glyph != lacking || character == '?' {
                glyphs.entry(character).or_insert(glyph);
            }
        }
    }
    glyphs.insert('•', bullet(&glyphs[&'-']));
    glyphs
}

/// No code page has one. It is a dot at the height of the hyphen.
fn bullet(hyphen: &Glyph) -> Glyph {
    let side = (hyphen.advance / 2).max(2);
    let middle = hyphen.ink().next().map_or(-3, |(_, y)| y);
    let row = |y| {
        let inset = i32::from(side > 3 && (y == 0 || y == side - 1));
        (inset..side - inset).map(|x| Glyph::LEFTMOST >> x).sum()
    };
    let (advance, rows) = (hyphen.advance, (0..side).map(row).collect());
    Glyph { advance, left: (advance - side) / 2, top: middle - side / 2, rows }
}

/// Cuts a glyph out of the sheet that holds all of a page's.
fn glyph(page: &MonoFont<'_>, character: char) -> Glyph {
    let (width, height) = (page.character_size.width as i32, page.character_size.height as i32);
    let (index, across) =
        (page.glyph_mapping.index(character), page.image.size().width as i32 / width);
    let corner = Point::new(index as i32 % across * width, index as i32 / across * height);
    let is_set = |x, y| page.image.pixel(corner + Point::new(x, y)).is_some_and(|ink| ink.is_on());
    let row = |y| (0..width).filter(|&x| is_set(x, y)).map(|x| Glyph::LEFTMOST >> x).sum();
    let top = -1 - page.baseline as i32;
    Glyph { advance: width, left: 0, top, rows: (0..height).map(row).collect() }
}
