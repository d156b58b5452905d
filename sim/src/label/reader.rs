//! Reads the text on a label's OLED from its pixels, as a shopper does.

use glowcast_spec::dot_font;

use super::Pixels;

fn character(pixels: &Pixels, (left, top): (usize, usize), (wide, tall): (usize, usize)) -> char {
    let column = |x: usize| {
        (0..7).map(|y| ((pixels[top + y * tall] >> (left + x * wide)) as u8 & 1) << y).sum()
    };
    dot_font::read(std::array::from_fn(column)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn amount(pixels: &Pixels, top: usize, scale: usize) -> String {
    let (mut text, mut left) = (String::new(), 0);
    for place in 0..6 {
        text.push(character(pixels, (left, top), (scale, scale)));
        left += 5 * scale + if place < 4 { 4 } else { 1 };
        text.extend((place < 4 && pixels[top + 6 * scale] >> (left - 2) & 1 == 1).then_some('.'));
    }
    let signs = [left, left + 10].map(|left| character(pixels, (left, top), (2, scale)));
    text.trim().chars().chain(signs.into_iter().filter(|&it| it != ' ')).collect()
}

/// The three lines of text, the price and the unit price, each without the blanks round it.
pub fn read_oled(pixels: &Pixels) -> [String; 5] {
    let text = |row: usize, length| {
        (0..length)
            .map(|at| character(pixels, (7 * at, 8 * row), (1, 1)))
            .collect::<String>()
            .trim()
            .into()
    };
    [text(0, 18), text(1, 18), text(2, 12), amount(pixels, 26, 3), amount(pixels, 49, 2)]
}
