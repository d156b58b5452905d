//! A picture as a sign of depth 8 takes it: lines of LEDs, and the order in which to flash them.
//!
//! `docs/reference/link.md` has the layout, and `docs/use/color.md` the reasons.

mod order;
mod planner;

use std::time::Duration;

use super::{CARRIER_HZ, LIT_SHARE, SignParams};
use crate::ParamError;

/// The width of a weight. 2 to this power would be a flash of half the carrier's mean period.
pub const WEIGHT_BITS: u32 = 10;
/// The mean weight at which a white LED is lit.
pub const WHITE_WEIGHT: u32 = (LIT_SHARE * (2 << WEIGHT_BITS) as f64 + 0.5) as u32;
/// The width of a place in the order.
pub const ENTRY_BITS: u32 = 11;
/// The width of what a row may owe: 16 of the longest flashes.
pub const DEBT_BITS: u32 = 14;

/// The width of an address in a page, which holds one plan.
pub const PAGE_BITS: u32 = 15;
/// Where a page has two bytes for each line's head. Below this it has a byte for each column.
pub const HEADS_AT: u32 = 0x4000;
/// Where a page has the order.
pub const ORDER_AT: u32 = 0x6000;

/// The most lines in a plan for this sign.
pub fn most_lines(sign: &SignParams) -> u32 {
    (HEADS_AT >> sign.layout().segment_bits()).min(1 << u8::BITS)
}

/// Whether a page has room for eight planes of each of this sign's rows.
pub(super) fn check(sign: &SignParams) -> Result<(), ParamError> {
    let (columns, scan) = (sign.layout().segments(), sign.layout().rows());
    let widest = 1 << (HEADS_AT / 8 / scan).ilog2();
    let panel = sign.hub_panel().map(|hub| hub.arrangement());
    let Some(panel) = panel.filter(|_| columns > widest) else { return Ok(()) };
    let reason =
        format!("at depth 8 a scan of {scan} rows shifts at most {widest} columns, not {columns}");
    let nearest = match panel.chain * widest / columns {
        0 if columns == panel.chain * panel.size.0 => format!("{widest}x{}", panel.size.1),
        0 => "--depth 1".into(),
        panels => format!("--chain {panels}"),
    };
    Err(ParamError::new(reason, nearest))
}

/// The most bytes in one.
pub fn most_bytes(sign: &SignParams) -> usize {
    (2 + most_lines(sign) * (2 + sign.layout().segments() / 4 * 3) + (1 << ENTRY_BITS)) as usize
}

/// How long a round of [our plans](Plan::new) takes in silence. The sign takes one plan a round at
/// most. Zero at depth 1.
pub fn round(sign: &SignParams) -> Duration {
    let entries = planner::flashes_per_row(sign) * sign.layout().rows();
    let periods = entries * sign.hold_periods() * u32::from(sign.plays_plans());
    Duration::from_secs(periods.into()) / CARRIER_HZ
}

/// The test pattern as lines: one for each row, at the addresses that they would have in a page.
pub fn test_lines(sign: &SignParams) -> Vec<u8> {
    let mut sram = sign.power_up_sram();
    sram.truncate(sram.len() / 2);
    sram
}

/// The LEDs of one scanned row that flash together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The row of the scan.
    pub row: u8,
    /// The length of each of its flashes.
    pub weight: u16,
    /// For each column, the red, green and blue of the upper half and then of the lower, from bit 0.
    pub columns: Vec<u8>,
}

/// One round of flashes, which the sign repeats until it has another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// There is at least one.
    pub lines: Vec<Line>,
    /// Indices into `lines`. There is at least one.
    pub order: Vec<u8>,
}

impl Plan {
    /// The plan as the link carries it.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = (self.order.len() as u16 - 1).to_le_bytes().to_vec();
        for (index, line) in self.lines.iter().enumerate() {
            let is_last = u16::from(index + 1 == self.lines.len());
            let head = is_last << 15 | u16::from(line.row) << WEIGHT_BITS | line.weight;
            bytes.extend(head.to_le_bytes());
            for &[a, b, c, fourth] in line.columns.as_chunks().0 {
                bytes.extend([a | fourth << 6, b | fourth >> 2 << 6, c | fourth >> 4 << 6]);
            }
        }
        bytes.extend(&self.order);
        bytes
    }
}
