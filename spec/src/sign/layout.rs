//! The shape of the pattern SRAM.

use crate::bits_for;

/// A page of the SRAM: a byte for each segment of each scanned row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub(super) rows: u32,
    /// Always even.
    pub(super) segments: u32,
}

impl Layout {
    /// The rows of a scan.
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// The bytes that each row loads.
    pub fn segments(&self) -> u32 {
        self.segments
    }

    /// The width of a row number.
    pub fn row_bits(&self) -> u32 {
        bits_for((self.rows - 1).into())
    }

    /// The width of a segment number. An address is `row << segment_bits | segment`.
    pub fn segment_bits(&self) -> u32 {
        bits_for((self.segments - 1).into())
    }

    /// The width of an address.
    pub fn address_bits(&self) -> u32 {
        self.row_bits() + self.segment_bits()
    }

    /// The width of the parallel port, which carries both bytes and addresses.
    pub fn bus_bits(&self) -> u32 {
        self.address_bits().max(8)
    }

    /// Every row and segment, in the order that fills a page soonest: two scans.
    ///
    /// A write takes two segment slots, so one scan lands the even segments and the next the odd.
    pub fn write_order(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let Self { rows, segments } = *self;
        let row = move |first, row| (first..segments).step_by(2).map(move |segment| (row, segment));
        (0..2).flat_map(move |first| (0..rows).flat_map(move |index| row(first, index)))
    }

    /// Both pages by address: the first from `byte(row, segment)`, and the second dark.
    pub(super) fn sram(&self, byte: impl Fn(u32, u32) -> u8) -> Vec<u8> {
        let mut sram = vec![0; 2 << self.address_bits()];
        for (row, segment) in self.write_order() {
            sram[(row << self.segment_bits() | segment) as usize] = byte(row, segment);
        }
        sram
    }
}
