//! Names for clocks. nextpnr calls one by whichever of its net's many names it met first.

use std::collections::{BTreeSet, HashMap};

use serde::Deserialize;
use serde_json::Value;

use crate::clocking::Clocking;
use crate::top::{DIVIDED_CLOCK, INSTANCE, MODULE, PLL_CLOCK};

/// What `yosys -json` writes.
#[derive(Deserialize)]
pub(crate) struct Netlist {
    modules: HashMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    cells: HashMap<String, Cell>,
    netnames: HashMap<String, Net>,
}

#[derive(Deserialize)]
struct Cell {
    connections: HashMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<Bit>,
}

/// A wire's number, or a constant as a string.
type Bit = Value;

impl Netlist {
    /// The name in a report of the clock on nextpnr's `net`.
    pub fn clock_name(&self, net: &str, clocking: Clocking) -> String {
        // nextpnr adds a suffix for each buffer that it inserts.
        let net = net.split('$').next().unwrap_or(net).trim_end_matches('_');
        match net {
            "clock" | DIVIDED_CLOCK => "clock".into(),
            PLL_CLOCK if matches!(clocking, Clocking::Multiplied(_)) => "clock".into(),
            PLL_CLOCK => "pll".into(),
            // No one block holds all that the design's own divider clocks.
            _ => self.block_clocked_by(net).unwrap_or_else(|| "slow_clock".into()),
        }
    }

    /// The path of the innermost block that sees both `net` and every flip-flop that it clocks.
    fn block_clocked_by(&self, net: &str) -> Option<String> {
        let top = self.modules.get(MODULE)?;
        let clock = top.netnames.get(net)?.bits.first()?;
        let mut blocks = top.blocks_that_see(clock);
        for cell in top.cells.values().filter(|cell| cell.port("C") == Some(clock)) {
            blocks = &blocks & &top.blocks_that_see(cell.port("Q")?);
        }
        let innermost = blocks.into_iter().max_by_key(|path| path.matches('.').count())?;
        Some(innermost.strip_prefix(INSTANCE)?.strip_prefix('.')?.to_owned())
    }
}

impl Module {
    /// The paths of the blocks in which `wire` has a name, and of the blocks round those.
    fn blocks_that_see(&self, wire: &Bit) -> BTreeSet<&str> {
        let names = self.netnames.iter().filter(|(_, net)| net.bits.contains(wire));
        names.flat_map(|(name, _)| name.match_indices('.').map(|(end, _)| &name[..end])).collect()
    }
}

impl Cell {
    fn port(&self, name: &str) -> Option<&Bit> {
        self.connections.get(name)?.first()
    }
}
