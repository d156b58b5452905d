//! The glyphs of bitmap fonts.

use super::MAX_GLYPH_PIXELS;

/// The shape of one character.
///
/// Positions count rightwards from the pen and downwards from the baseline,
/// so a capital letter stands on row -1.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Glyph {
    /// How far the pen moves on.
    pub advance: i32,
    pub left: i32,
    pub top: i32,
    /// The leftmost pixel of a row is its most significant bit.
    pub rows: Vec<u128>,
}

impl Glyph {
    pub const LEFTMOST: u128 = 1 << (MAX_GLYPH_PIXELS - 1);

    /// The column and row of each pixel that is set, top row first.
    pub fn ink(&self) -> impl Iterator<Item = (i32, i32)> {
        (self.top..).zip(&self.rows).flat_map(move |(y, &row)| {
            let width = MAX_GLYPH_PIXELS - row.trailing_zeros().cast_signed();
            let set = (0..width).filter(move |x| row & Self::LEFTMOST >> x != 0);
            set.map(move |x| (self.left + x, y))
        })
    }

    /// Stands in for a missing character. A question mark could be mistaken for part of the text.
    pub fn hollow_box(width: i32, height: i32) -> Self {
        let edge = !u128::MAX.unbounded_shr(width.cast_unsigned());
        let sides = Self::LEFTMOST | Self::LEFTMOST >> (width - 1);
        let rows =
            (0..height).map(|y| if y == 0 || y == height - 1 { edge } else { sides }).collect();
        Self { advance: width + 1, left: 0, top: -height, rows }
    }
}
