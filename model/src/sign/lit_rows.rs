//! Which rows have an LED on: the search for the next, and their count.

use glowcast_spec::sign::SignParams;

use super::store::Landed;

pub(super) struct LitRows {
    rows: u32,
    led_bits: u8,
    /// A bit for each lit row of each page.
    pages: [u64; 2],
    /// Where the search stands.
    pub row: u32,
    pub page: bool,
    pub scans: u32,
    /// The lit rows of the page that is being counted.
    counted: u64,
    /// The edges since that began, until it is over. The first only asks about row 0.
    age: u32,
}

impl LitRows {
    pub fn new(params: &SignParams) -> Self {
        let rows = params.layout().rows();
        Self {
            rows,
            led_bits: params.led_bits(),
            // The test pattern has a frame.
            pages: [(1 << rows) - 1, 0],
            row: 0,
            page: false,
            scans: 0,
            counted: 0,
            age: rows + 1,
        }
    }

    pub fn note(&mut self, Landed { page, row, segment, byte }: Landed) {
        let flags = &mut self.pages[usize::from(page)];
        *flags &= !(u64::from(segment == 0) << row);
        *flags |= u64::from(byte & self.led_bits != 0) << row;
    }

    /// Searches on for up to `edges`. With `take`, the row that it stands on is done with.
    #[inline]
    pub fn search(&mut self, mut edges: u64, take: bool, show_page: bool) {
        let mut ahead = self.pages[usize::from(self.page)] >> self.row & !u64::from(take);
        while edges > 0 && ahead & 1 == 0 {
            let steps = u64::from(ahead.trailing_zeros().min(self.rows - self.row)).min(edges);
            (self.row, edges) = (self.row + steps as u32, edges - steps);
            if self.row == self.rows {
                (self.row, self.page, self.scans) = (0, show_page, self.scans.wrapping_add(1));
            }
            ahead = self.pages[usize::from(self.page)] >> self.row;
        }
    }

    #[inline]
    pub fn start_count(&mut self, page: bool) {
        (self.counted, self.age) = (self.pages[usize::from(page)], 0);
    }

    /// Counts on for `edges`, and returns the lit rows that they find.
    #[inline]
    pub fn count(&mut self, edges: u64) -> u32 {
        if self.has_counted() {
            return 0;
        }
        let before = self.rows_passed();
        self.age = (u64::from(self.age) + edges).min(u64::from(self.rows) + 1) as u32;
        (self.counted & self.rows_passed() & !before).count_ones()
    }

    #[inline]
    pub fn has_counted(&self) -> bool {
        self.age > self.rows
    }

    /// Whether the count is over, and came to two or more.
    #[inline]
    pub fn has_several(&self) -> bool {
        self.has_counted() && self.counted & self.counted.wrapping_sub(1) != 0
    }

    /// Whether the count has met no blank row.
    #[inline]
    pub fn has_all(&self) -> bool {
        self.rows_passed() & !self.counted == 0
    }

    #[inline]
    fn rows_passed(&self) -> u64 {
        ((1 << self.age) - 1) >> 1
    }
}
