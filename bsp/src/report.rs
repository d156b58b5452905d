//! What a build measured, and the report of nextpnr's that it comes from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Board, BuildError};

/// The size and speed of a design on a board.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The design's name.
    pub design: String,
    /// The board's name.
    pub board: String,
    /// The logic cells used, each a lookup table and a flip-flop.
    pub logic_cells: u32,
    /// The logic cells that the FPGA has.
    pub logic_cell_capacity: u32,
    /// The 4-kbit block RAMs used.
    pub block_rams: u32,
    /// The block RAMs that the FPGA has.
    pub block_ram_capacity: u32,
    /// Every clock that has a path from one flip-flop to another, by name.
    pub clocks: Vec<ClockReport>,
}

/// The timing of one clock domain.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClockReport {
    /// `clock` for the design's own, `slow_clock` for one that it divides from that, `pll` for the
    /// board's PLL before its divider, `receiver_clock` for a receiver beside a sign, or else the block that it clocks.
    pub name: String,
    /// What it was checked at. A clock made inside the design is held to its `inner_clock_hz`.
    pub required_mhz: f64,
    /// The most that its slowest path allows.
    pub achieved_mhz: f64,
}

/// What `nextpnr --report` writes.
#[derive(Deserialize)]
pub(crate) struct Layout {
    utilization: BTreeMap<String, Usage>,
    /// By the name of the clock's net.
    #[serde(default)]
    fmax: BTreeMap<String, Speed>,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub(crate) struct Usage {
    pub used: u32,
    available: u32,
}

#[derive(Deserialize)]
struct Speed {
    achieved: f64,
    constraint: f64,
}

const LOGIC_CELL: &str = "ICESTORM_LC";
const BLOCK_RAM: &str = "ICESTORM_RAM";

impl Layout {
    pub fn logic_cells(&self) -> Usage {
        self.usage(LOGIC_CELL)
    }

    fn usage(&self, cell: &str) -> Usage {
        self.utilization.get(cell).copied().unwrap_or_default()
    }

    pub fn check_fit(&self, board: Board) -> Result<(), BuildError> {
        let Some((cell, usage)) = self.utilization.iter().find(|(_, it)| it.used > it.available)
        else {
            return Ok(());
        };
        let resource = match cell.as_str() {
            LOGIC_CELL => "logic cells".into(),
            BLOCK_RAM => "block RAMs".into(),
            _ => format!("{cell} cells"),
        };
        let Usage { used: needed, available } = *usage;
        Err(BuildError::DoesNotFit { board, resource, needed, available })
    }

    /// The report, if every clock meets its timing. `name_of` names a clock from its net.
    pub fn report(
        &self,
        design: &str,
        board: Board,
        name_of: impl Fn(&str) -> String,
    ) -> Result<Report, BuildError> {
        let clock = |(net, speed): (&String, &Speed)| ClockReport {
            name: name_of(net),
            required_mhz: rounded(speed.constraint),
            achieved_mhz: rounded(speed.achieved),
        };
        let margin = |speed: &Speed| speed.achieved / speed.constraint;
        let worst = self.fmax.iter().min_by(|a, b| margin(a.1).total_cmp(&margin(b.1)));
        if let Some(missed) = worst.filter(|(_, speed)| margin(speed) < 1.0) {
            let ClockReport { name: clock, required_mhz, achieved_mhz } = clock(missed);
            return Err(BuildError::MissedTiming { board, clock, required_mhz, achieved_mhz });
        }
        let mut clocks: Vec<_> = self.fmax.iter().map(clock).collect();
        clocks.sort_by(|a, b| a.name.cmp(&b.name));
        let (cells, rams) = (self.logic_cells(), self.usage(BLOCK_RAM));
        Ok(Report {
            design: design.to_owned(),
            board: board.to_string(),
            logic_cells: cells.used,
            logic_cell_capacity: cells.available,
            block_rams: rams.used,
            block_ram_capacity: rams.available,
            clocks,
        })
    }
}

/// To the two decimals that nextpnr prints.
fn rounded(mhz: f64) -> f64 {
    (mhz * 100.0).round() / 100.0
}
