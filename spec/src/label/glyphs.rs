//! The glass of a label's LCD, and a font for its 11 segments.
//!
//! ```text
//!  ---a---      Segment `a` is bit 0 of a character, and `k` is bit 10.
//! |\  |  /|     `g` is the whole middle bar, and `h` the whole upright through it.
//! f i h j b     `i`, `j` and `k` run from the center to three of the corners.
//!  ---g---
//! |   | \ |     No two characters share a glyph, so text can be read back from the segments.
//! e   h  kc     That is why zero has a tick, and S is drawn with diagonals.
//!  ---d---
//! ```

use super::lcd::CHARACTERS;

/// The segments of a character.
pub const SEGMENTS: usize = 11;
/// In a character: the annunciator on its right.
pub const FLAG: u16 = 1 << SEGMENTS;
/// What the annunciator on the right of each character shows, from the left.
/// The cent sign follows the fifth and not the fourth, where 1234.56 needs its point.
pub const ANNUNCIATORS: [char; CHARACTERS] = ['.', '.', '.', '.', '¢', '€'];

/// The ends of each segment's center line, from bit 0, as `(x, y)` in a cell that runs from
/// `(0, 0)` at the top left to `(2, 2)` at the bottom right.
pub const CENTER_LINES: [[(u8, u8); 2]; SEGMENTS] = [
    [(0, 0), (2, 0)],
    [(2, 0), (2, 1)],
    [(2, 1), (2, 2)],
    [(0, 2), (2, 2)],
    [(0, 1), (0, 2)],
    [(0, 0), (0, 1)],
    [(0, 1), (2, 1)],
    [(1, 0), (1, 2)],
    [(0, 0), (1, 1)],
    [(2, 0), (1, 1)],
    [(1, 1), (2, 2)],
];

#[rustfmt::skip]
const FONT: &[(char, &str)] = &[
    ('0', "abcdefj"), ('1', "bc"), ('2', "abdeg"), ('3', "abcdg"), ('4', "bcfg"),
    ('5', "acdfg"), ('6', "acdefg"), ('7', "abc"), ('8', "abcdefg"), ('9', "abcdfg"),
    ('A', "abcefg"), ('B', "acdefgj"), ('C', "adef"), ('D', "abcdh"), ('E', "adefg"),
    ('F', "aefg"), ('G', "acdef"), ('H', "bcefg"), ('I', "adh"), ('J', "bcde"),
    ('K', "efjk"), ('L', "def"), ('M', "bcefij"), ('N', "bcefik"), ('O', "abcdef"),
    ('P', "abefg"), ('Q', "abcdefk"), ('R', "abefgk"), ('S', "adik"), ('T', "ah"),
    ('U', "bcdef"), ('V', "bcik"), ('W', "bcdefh"), ('X', "eijk"), ('Y', "bcdfg"),
    ('Z', "adegj"), (' ', ""), ('-', "g"), ('+', "gh"), ('=', "dg"), ('_', "d"),
    ('/', "j"), ('\\', "ik"), ('(', "jk"), (')', "abcd"), ('\'', "f"), ('"', "bf"),
    ('.', "k"), (',', "e"), (':', "ad"), ('!', "h"), ('?', "abeg"), ('*', "ghijk"),
    ('%', "cefj"), ('&', "adegik"), ('#', "bcdgh"), ('@', "abcdeg"), ('°', "abfg"),
    ('$', "acdfgh"), ('¢', "adefh"), ('€', "adefgh"), ('£', "dgh"), ('¥', "ghij"),
];

fn bits(segments: &str) -> u16 {
    segments.bytes().fold(0, |bits, name| bits | 1 << (name - b'a'))
}

/// The segments that show `character`, if the font has it. Its letters are capitals.
pub fn glyph(character: char) -> Option<u16> {
    FONT.iter().find(|(it, _)| *it == character).map(|(_, segments)| bits(segments))
}

/// Every character that it has.
pub fn characters() -> impl Iterator<Item = char> {
    FONT.iter().map(|it| it.0)
}

/// The character that `segments` show, if any. [`FLAG`] does not count.
pub fn character(segments: u16) -> Option<char> {
    FONT.iter().find(|(_, it)| bits(it) == segments & !FLAG).map(|(character, _)| *character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_reads_back_as_itself() {
        for &(it, _) in FONT {
            assert_eq!(glyph(it).filter(|&bits| bits < FLAG).and_then(character), Some(it));
        }
    }
}
