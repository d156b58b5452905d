//! The LEDs that one flash of a scanned panel lights.

use std::sync::Arc;

use glowcast_spec::sign::Color;

/// The longest shift register.
pub(super) const MOST_COLUMNS: usize = 256;

/// What lights one pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    /// The row of the scan.
    pub row: usize,
    /// The byte of a [`Line`], and the bit of it that is the pixel's red.
    pub column: usize,
    pub red: usize,
}

/// A panel as it is driven, and as it is seen.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// The bytes of a [`Line`] that it has.
    pub columns: usize,
    pub scan_rows: usize,
    /// Its width and height.
    pub size: (usize, usize),
    /// For each pixel, row by row.
    pub places: Arc<[Place]>,
}

impl Shape {
    /// A panel whose columns are those of a line. One with more rows than its scan has lights a
    /// row in each half at once.
    pub fn new(columns: u32, rows: u32, scan_rows: u32) -> Self {
        let (columns, rows, scan_rows) = (columns as usize, rows as usize, scan_rows as usize);
        let place = |y, column| Place { row: y % scan_rows, column, red: y / scan_rows * 3 };
        let places = (0..columns * rows).map(|at| place(at / columns, at % columns)).collect();
        Self { columns, scan_rows, size: (columns, rows), places }
    }
}

/// A byte for each column: the red, green and blue of the upper half in bits 0 to 2, and those of
/// the lower half in bits 3 to 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Line(pub [u8; MOST_COLUMNS]);

impl Line {
    pub const DARK: Self = Self([0; MOST_COLUMNS]);

    /// Loads a latch of a matrix: eight columns of red or of green, with the leftmost in bit 7.
    #[inline]
    pub fn set_segment(&mut self, segment: usize, byte: u8) {
        const LOW_BITS: u64 = 0x0101_0101_0101_0101;
        // The product has a copy of the byte every nine bits, so each of its bytes ends in another bit.
        let spread = u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & LOW_BITS;
        let (group, led) = (&mut self.0.as_chunks_mut().0[segment / 2], segment % 2);
        *group = (u64::from_le_bytes(*group) & !(LOW_BITS << led) | spread << led).to_le_bytes();
    }

    /// How many LEDs are on, on a panel of this many columns.
    pub fn count(&self, columns: usize) -> u32 {
        let groups = self.0[..columns].as_chunks().0.iter();
        groups.map(|&group| u64::from_ne_bytes(group).count_ones()).sum()
    }

    /// The color of a column in the half whose red is in bit `red`.
    pub fn color(&self, column: usize, red: usize) -> Color {
        Color::ALL[usize::from(self.0[column] >> red & 7)]
    }
}
