//! The 19-bit segment word: sixteen bars and a point for the character, and two for its mark.
//!
//! ```text
//!  --A1-- --A2--
//! |\     |     /|
//! F  H   I   J  B
//! |    \ | /    |
//!  --G1-- --G2--
//! |    / | \    |
//! E  K   L   M  C
//! |/     |     \|
//!  --D1--o--D2--  o PERIOD
//!      POINT     /  TAIL
//! ```
//!
//! Every character has a pattern of its own, so text can be read back from the pins.

use super::{Cell, Punctuation};

/// The width of a segment word.
pub(crate) const WORD_BITS: u32 = 19;

const A1: u32 = 1 << 0;
const A2: u32 = 1 << 1;
const B: u32 = 1 << 2;
const C: u32 = 1 << 3;
const D1: u32 = 1 << 4;
const D2: u32 = 1 << 5;
const E: u32 = 1 << 6;
const F: u32 = 1 << 7;
const G1: u32 = 1 << 8;
const G2: u32 = 1 << 9;
const H: u32 = 1 << 10;
const I: u32 = 1 << 11;
const J: u32 = 1 << 12;
const K: u32 = 1 << 13;
const L: u32 = 1 << 14;
const M: u32 = 1 << 15;
const POINT: u32 = 1 << 16;
/// Lit by a period mark, and by a comma mark.
pub const PERIOD: u32 = 1 << 17;
/// Lit by a comma mark.
pub const TAIL: u32 = 1 << 18;

const A: u32 = A1 | A2;
const D: u32 = D1 | D2;
const G: u32 = G1 | G2;

/// A segment's name and center line. The character's box runs from (0, 0) at its top left to
/// (1, 1); a dot starts and ends at the same place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Its name in the drawing above.
    pub name: &'static str,
    /// One end, as (x, y).
    pub from: (f32, f32),
    /// The other end.
    pub to: (f32, f32),
}

const fn segment(name: &'static str, from: (f32, f32), to: (f32, f32)) -> Segment {
    Segment { name, from, to }
}

/// The segments, from bit 0 of the word.
pub const SEGMENTS: [Segment; WORD_BITS as usize] = [
    segment("A1", (0.0, 0.0), (0.5, 0.0)),
    segment("A2", (0.5, 0.0), (1.0, 0.0)),
    segment("B", (1.0, 0.0), (1.0, 0.5)),
    segment("C", (1.0, 0.5), (1.0, 1.0)),
    segment("D1", (0.0, 1.0), (0.5, 1.0)),
    segment("D2", (0.5, 1.0), (1.0, 1.0)),
    segment("E", (0.0, 0.5), (0.0, 1.0)),
    segment("F", (0.0, 0.0), (0.0, 0.5)),
    segment("G1", (0.0, 0.5), (0.5, 0.5)),
    segment("G2", (0.5, 0.5), (1.0, 0.5)),
    segment("H", (0.0, 0.0), (0.5, 0.5)),
    segment("I", (0.5, 0.0), (0.5, 0.5)),
    segment("J", (1.0, 0.0), (0.5, 0.5)),
    segment("K", (0.5, 0.5), (0.0, 1.0)),
    segment("L", (0.5, 0.5), (0.5, 1.0)),
    segment("M", (0.5, 0.5), (1.0, 1.0)),
    segment("POINT", (0.5, 1.0), (0.5, 1.0)),
    segment("PERIOD", (1.25, 1.0), (1.25, 1.0)),
    segment("TAIL", (1.25, 1.0), (1.1, 1.17)),
];

/// The pattern of each 6-bit character.
#[rustfmt::skip]
pub const PATTERNS: [u32; 64] = [
    0,                                   // space
    I | POINT,                           // !
    I | B,                               // "
    B | C | D | G | I | L,               // #
    A | F | G | C | D | I | L,           // $
    A1 | F | G | I | J | K | L | C | D2, // %
    A1 | H | I | G1 | E | D | M,         // &
    I,                                   // '
    J | M,                               // (
    H | K,                               // )
    G | H | I | J | K | L | M,           // *
    G | I | L,                           // +
    K,                                   // ,
    G,                                   // -
    POINT,                               // .
    J | K,                               // /
    A | B | C | D | E | F | J | K,       // 0
    B | C | J,                           // 1
    A | B | G | E | D,                   // 2
    A | B | C | D | G2,                  // 3
    F | G | B | C,                       // 4
    A | F | G | C | D,                   // 5
    A | F | E | D | C | G,               // 6
    A | B | C,                           // 7
    A | B | C | D | E | F | G,           // 8
    A | B | C | D | F | G,               // 9
    G1 | D1,                             // :
    I | K,                               // ;
    J | M | G1,                          // <
    G | D,                               // =
    H | K | G2,                          // >
    A | B | G2 | POINT,                  // ?
    A | B | D | E | F | G2 | I,          // @
    A | B | C | E | F | G,               // A
    A | B | C | D | G2 | I | L,          // B
    A | D | E | F,                       // C
    A | B | C | D | I | L,               // D
    A | D | E | F | G1,                  // E
    A | E | F | G1,                      // F
    A | C | D | E | F | G2,              // G
    B | C | E | F | G,                   // H
    A | D | I | L,                       // I
    B | C | D | E,                       // J
    E | F | G1 | J | M,                  // K
    D | E | F,                           // L
    B | C | E | F | H | J,               // M
    B | C | E | F | H | M,               // N
    A | B | C | D | E | F,               // O
    A | B | E | F | G,                   // P
    A | B | C | D | E | F | M,           // Q
    A | B | E | F | G | M,               // R
    A | H | G2 | C | D,                  // S
    A | I | L,                           // T
    B | C | D | E | F,                   // U
    E | F | K | J,                       // V
    B | C | E | F | K | M,               // W
    H | J | K | M,                       // X
    H | J | L,                           // Y
    A | D | J | K,                       // Z
    A2 | D2 | I | L,                     // [
    H | M,                               // \
    A1 | D1 | I | L,                     // ]
    K | M,                               // ^
    D,                                   // _
];

/// The segments that show `cell`.
pub fn word(cell: Cell) -> u32 {
    let mark = match cell.punctuation() {
        Punctuation::Period => PERIOD,
        Punctuation::Comma => PERIOD | TAIL,
        Punctuation::None | Punctuation::Literal => 0,
    };
    PATTERNS[usize::from(cell.code())] | mark
}

/// The character and mark that `word` shows, if it shows one.
pub fn read(word: u32) -> Option<Cell> {
    let code = PATTERNS.iter().position(|&pattern| pattern == word & !(PERIOD | TAIL))?;
    let mark = match (word & PERIOD != 0, word & TAIL != 0) {
        (false, false) => Punctuation::None,
        (true, false) => Punctuation::Period,
        (true, true) => Punctuation::Comma,
        (false, true) => return None,
    };
    Some(Cell::from_byte(code as u8).with(mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_and_mark_reads_back() {
        for cell in (0..0xC0).map(Cell::from_byte) {
            assert_eq!(read(word(cell)), Some(cell));
        }
    }
}
