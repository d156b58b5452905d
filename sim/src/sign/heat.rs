//! How much light a panel's LEDs survive. They are driven for a duty of a few percent.

use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos};

use crate::Violation;

/// A row that stays on for longer overheats.
pub(super) const LONGEST_FLASH: Picos = 100 * MICROSECOND;
/// A row may take its light this far ahead, as it does when its flashes come in a lump.
const LONGEST_COOLING: Picos = 16 * MILLISECOND;

/// Fails a row that is lit for more of the time than a scan of all rows could give it, which is
/// twice what a square carrier does.
#[derive(Clone, Debug)]
pub(super) struct Heat {
    /// When each row of the scan will have cooled down.
    cool_at: Vec<Picos>,
}

impl Heat {
    pub fn new(scan_rows: usize) -> Self {
        Self { cool_at: vec![0; scan_rows] }
    }

    pub fn flash(&mut self, from: Picos, until: Picos, row: usize) -> Result<(), Violation> {
        let cooling = (until - from) * self.cool_at.len() as Picos;
        self.cool_at[row] = self.cool_at[row].max(from) + cooling;
        let is_hot = self.cool_at[row] > until + LONGEST_COOLING;
        Violation::when(is_hot, until, "a row is lit for far more than its share of the time")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// When a row of 16 overheats, if it flashes for 3.5 us in the first `lump` of every 1,100 periods.
    fn overheats(lump: u64) -> Option<Picos> {
        let mut heat = Heat::new(16);
        let mut starts = (0..20_000).filter(|n| n % 1100 < lump).map(|n| n * 10 * MICROSECOND);
        starts.find(|&from| heat.flash(from, from + 3_500_000, 5).is_err())
    }

    #[test]
    fn a_row_may_take_its_share_in_lumps_but_not_four_shares() {
        assert_eq!(overheats(1100 / 16), None);
        assert!(overheats(1100 / 4).is_some());
        assert!(overheats(1100).is_some_and(|at| at < 5 * MILLISECOND));
    }
}
