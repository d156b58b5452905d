//! Seven-segment digits. Segment `a` is bit 0 and `g` bit 6; the leftmost digit has the first conductors.

/// The segments, and so the conductors, of a digit.
pub const SEGMENTS: u32 = 7;
/// The code of a dash.
pub const DASH: u8 = 10;
/// A code that lights nothing, as does any above [`DASH`].
pub const BLANK: u8 = 15;

const GLYPHS: [u8; 11] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x40];

/// The segments of a row of digit codes, leftmost first.
pub fn segments_of(codes: &[u8]) -> u64 {
    let glyph = |code: &u8| GLYPHS.get(usize::from(*code)).copied().unwrap_or(0);
    codes.iter().rev().fold(0, |row, code| row << SEGMENTS | u64::from(glyph(code)))
}

/// What a person reads in the first `digits` digits, with `?` for a shape that is no glyph.
pub fn text_of(segments: u64, digits: u32) -> String {
    let read = |digit| match (segments >> (digit * SEGMENTS)) as u8 & 0x7F {
        0 => ' ',
        shape => GLYPHS
            .iter()
            .zip("0123456789-".chars())
            .find(|(glyph, _)| **glyph == shape)
            .map_or('?', |(_, c)| c),
    };
    (0..digits).map(read).collect()
}
