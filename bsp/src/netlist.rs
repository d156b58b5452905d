//! Names for clocks. nextpnr calls one by whichever of its net's many names it met first.

use std::collections::{BTreeSet, HashMap};

use serde::Deserialize;
use serde_json::Value;

use crate::clocking::Clocking;
use crate::top::{DIVIDED_CLOCK, INSTANCE, MODULE, RECEIVER_CLOCK};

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
        let is = |name: &str| self.wire(name).is_some_and(|wire| self.wire(net) == Some(wire));
        let mut cells = self.modules.get(MODULE).into_iter().flat_map(|top| top.cells.values());
        let is_pll = cells
            .any(|cell| cell.port("PLLOUTGLOBAL").is_some_and(|it| Some(it) == self.wire(net)));
        if is_pll && !matches!(clocking, Clocking::Multiplied(_)) {
            "pll".into()
        } else if is_pll
            || ["clock", DIVIDED_CLOCK, &format!("{INSTANCE}.clock")].into_iter().any(is)
        {
            "clock".into()
        } else if is(RECEIVER_CLOCK) {
            RECEIVER_CLOCK.into()
        } else {
            // No one block holds all that the design's own divider clocks.
            self.block_clocked_by(net).unwrap_or_else(|| "slow_clock".into())
        }
    }

    /// A wire has many names, and each version of the tools prefers another.
    fn wire(&self, name: &str) -> Option<&Bit> {
        self.modules.get(MODULE)?.netnames.get(name)?.bits.first()
    }

    /// The path of the innermost block that sees both `net` and every flip-flop that it clocks.
    fn block_clocked_by(&self, net: &str) -> Option<String> {
        let top = self.modules.get(MODULE)?;
        let clock = self.wire(net)?;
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

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_clock_is_known_by_any_of_its_names() {
        let nets = json!({ "clock": { "bits": [2] }, "glowcast.clock": { "bits": [2] }, "ring": { "bits": [3] } });
        let modules = json!({ "modules": { MODULE: { "cells": {}, "netnames": nets } } });
        let netlist: Netlist = serde_json::from_value(modules).unwrap();
        let names = ["clock$SB_IO_IN_$glb_clk", "glowcast.clock_$glb_clk", "ring_$glb_clk"];
        let names = names.map(|net| netlist.clock_name(net, Clocking::Direct));
        assert_eq!(names, ["clock", "clock", "slow_clock"]);
    }
}
