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
    /// With the `fine` modulator, the slowest routed path from `slow_clock` to `clock`, in ns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crossing_ns: Option<f64>,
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
    /// The slowest for each pair of clocks.
    #[serde(default)]
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
struct Path {
    /// `posedge` and a net, or `<async>`.
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    delay: f64,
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

/// The serializer of `fine` takes its slots 41.7 ns after it raises `slow_clock`. Half of that is
/// left for the edge's way through a global buffer, which nextpnr's paths leave out: about 10 ns.
const CROSSING_NS: f64 = 20.8;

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
        let is =
            |edge: &str, name| edge.strip_prefix("posedge ").is_some_and(|it| name_of(it) == name);
        let crossing_ns = (self.critical_paths.iter())
            .find(|it| is(&it.from, "slow_clock") && is(&it.to, "clock"))
            .map(|it| rounded(it.path.iter().map(|segment| segment.delay).sum()));
        if let Some(ns) = crossing_ns.filter(|&ns| ns > CROSSING_NS) {
            let [required_mhz, achieved_mhz] = [CROSSING_NS, ns].map(|ns| rounded(1000.0 / ns));
            let clock = "slow_clock to clock".into();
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
            crossing_ns,
        })
    }
}

/// To the two decimals that nextpnr prints.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_slow_path_into_the_serializer_misses_timing() {
        let report = |routing: f64| {
            let path = json!([{ "delay": 1.5 }, { "delay": routing }]);
            let paths =
                json!([{ "from": "posedge slow_clock", "to": "posedge clock", "path": path }]);
            let layout = json!({ "utilization": {}, "critical_paths": paths });
            let layout: Layout = serde_json::from_value(layout).unwrap();
            layout.report("sign", Board::Icebreaker, str::to_owned)
        };
        assert_eq!(report(19.0).unwrap().crossing_ns, Some(20.5));
        assert!(report(20.0).unwrap_err().to_string().contains("`slow_clock to clock`"));
    }
}
