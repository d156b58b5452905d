//! Finds every path from one clock to another in a design's netlist.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs;
use std::process::Command;

use glowcast_testbench::verilog::Netlist;
use serde::Deserialize;
use serde_json::Value;

/// A path into a register or RAM, from one with another clock or from an input port.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Crossing {
    /// The dotted path of a register or RAM, or the name of a port.
    pub from: String,
    /// The dotted path of a register or RAM.
    pub to: String,
    /// One bit goes through no logic into a flip-flop, which feeds only another of the same clock.
    pub is_synchronized: bool,
}

/// A wire's number, or a constant as a string.
type Bit = Value;

/// What `yosys -json` writes.
#[derive(Deserialize)]
struct File {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    ports: BTreeMap<String, Port>,
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
struct Port {
    direction: String,
    bits: Vec<Bit>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    parameters: BTreeMap<String, Value>,
    port_directions: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Bit>>,
}

impl Cell {
    fn bits(&self, direction: &str) -> impl Iterator<Item = &Bit> {
        let ports = self.connections.iter().filter(|(port, _)| *port != "CLK");
        ports.filter(move |(port, _)| self.port_directions[*port] == direction).flat_map(|it| it.1)
    }

    /// The wire that clocks it, and on which edge.
    fn clock(&self) -> Option<(&Bit, &Value)> {
        let is_clocked = self.kind == "$dff" || self.kind.starts_with("$memwr");
        is_clocked.then(|| (&self.connections["CLK"][0], &self.parameters["CLK_POLARITY"]))
    }

    fn memory(&self) -> Option<&str> {
        self.parameters.get("MEMID")?.as_str()
    }

    fn name(&self, own: &str) -> String {
        let name = self.memory().unwrap_or(own);
        name.trim_start_matches('\\').trim_end_matches("$dff").to_owned()
    }
}

/// The crossings of a netlist, in order. Every input but a clock counts as a clock of its own.
pub fn crossings(Netlist { module, text }: Netlist) -> BTreeSet<Crossing> {
    let folder = tempfile::tempdir().unwrap();
    // What a RAM holds at power-up takes long to read, and makes no path.
    let is_contents = |line: &&str| line.contains("words[") && line.contains("] = ");
    let text = Vec::from_iter(text.lines().filter(|line| !is_contents(line))).join("\n");
    fs::write(folder.path().join("design.v"), text).unwrap();
    let script = format!(
        "read_verilog design.v; hierarchy -top {module}; proc -norom; rename -wire t:$dff; flatten; \
         opt -fast -noff -keepdc; select -assert-none t:$adff t:$dlatch t:$aldff t:$dffsr; \
         write_json design.json"
    );
    let yosys = Command::new("yosys").args(["-q", "-p", &script]).current_dir(&folder).output();
    let yosys = yosys.expect("cannot run yosys, which scripts/test installs");
    assert!(yosys.status.success(), "{}", String::from_utf8_lossy(&yosys.stderr));
    let json = fs::read(folder.path().join("design.json")).unwrap();
    serde_json::from_slice::<File>(&json).unwrap().modules[module].crossings()
}

impl Module {
    fn crossings(&self) -> BTreeSet<Crossing> {
        let drivers: HashMap<&Bit, (&String, &Cell)> = (self.cells.iter())
            .flat_map(|named| named.1.bits("output").map(move |bit| (bit, named)))
            .collect();
        let inputs = self.ports.iter().filter(|(_, port)| port.direction == "input");
        let inputs: HashMap<&Bit, &String> =
            inputs.flat_map(|(name, port)| port.bits.iter().map(move |bit| (bit, name))).collect();

        let mut found = BTreeSet::new();
        for (name, sink) in self.cells.iter().filter(|(_, cell)| cell.clock().is_some()) {
            let (mut open, mut seen) = (Vec::from_iter(sink.bits("input")), HashSet::new());
            while let Some(bit) = open.pop() {
                if !seen.insert(bit) {
                    continue;
                }
                let from = match drivers.get(bit) {
                    None => inputs.get(bit).map(|port| port.to_string()),
                    Some((own, cell)) if cell.clock().is_some() => {
                        (cell.clock() != sink.clock()).then(|| cell.name(own))
                    }
                    Some((own, cell)) => {
                        open.extend(cell.bits("input"));
                        self.is_written_apart(cell, sink).then(|| cell.name(own))
                    }
                };
                found.extend(from.map(|from| Crossing {
                    from,
                    to: sink.name(name),
                    is_synchronized: sink.bits("input").eq([bit]) && self.is_first_of_two(sink),
                }));
            }
        }
        found
    }

    /// Whether `reader` reads a RAM that another clock than that of `sink` writes.
    fn is_written_apart(&self, reader: &Cell, sink: &Cell) -> bool {
        let writes_it = |cell: &&Cell| cell.memory() == reader.memory() && cell.clock().is_some();
        reader.memory().is_some()
            && self.cells.values().filter(writes_it).any(|cell| cell.clock() != sink.clock())
    }

    fn is_first_of_two(&self, first: &Cell) -> bool {
        let Some(output) = first.bits("output").next() else { return false };
        let mut readers = self.cells.values().filter(|it| it.bits("input").any(|it| it == output));
        !self.ports.values().any(|port| port.bits.contains(output))
            && readers.next().is_some_and(|it| it.kind == "$dff" && it.clock() == first.clock())
            && readers.next().is_none()
    }
}
