//! Clocks the design, and looks only at its pins.

use bar_graph::{BarGraph, CLOCK_HZ, panel};
use glowcast_backend::inputs;
use glowcast_backend::simulation::Simulator;
use glowcast_sim::sign::{MatrixPanel, Wiring};
use glowcast_spec::pins::{Change, Pin};
use glowcast_spec::sign::pins::{COLUMN_DATA, LATCH, OE_N, ROW, SEGMENT};
use glowcast_spec::time::SECOND;

/// 6 ms.
const CLOCKS_PER_LEVEL: u64 = 72_000;
/// The design's outputs have the names of these pins of the core.
const PINS: [Pin; 5] = [OE_N, ROW, SEGMENT, COLUMN_DATA, LATCH];

/// The pins after each rising edge from power-up, while `level` takes each of `levels` in turn.
fn run(levels: &[u64]) -> Vec<Change> {
    let mut top = Simulator::new(BarGraph::default(), inputs![clock, level]).unwrap();
    let step = |edge: u64| {
        top.set("level", levels[(edge / CLOCKS_PER_LEVEL) as usize].into()).unwrap();
        top.run(1).unwrap();
        let levels = PINS.iter().map(|pin| pin.put(top.get(pin.name()).unwrap())).sum();
        Change { at: edge * SECOND / u64::from(CLOCK_HZ), levels }
    };
    (0..levels.len() as u64 * CLOCKS_PER_LEVEL).map(step).collect()
}

/// What glowcast's model of a panel shows in the end. It fails if its pins are abused.
fn shown(levels: &[u64]) -> Vec<String> {
    let mut panel = MatrixPanel::new(&panel(), Wiring::Binary);
    for change in run(levels) {
        panel.see(change).unwrap();
    }
    let (_, picture) = panel.retina().take_pictures().pop().expect("a whole scan");
    picture.letters()
}

#[test]
fn the_bar_goes_from_green_through_amber_to_red() {
    let dark = "................................";
    let bar = "GGGGGGGGGGGGGGGGAAAAAAAARRR.....";
    assert_eq!(shown(&[27]), [dark, bar, bar, bar, bar, bar, bar, dark]);
}

#[test]
fn the_bar_follows_the_level_down() {
    assert_eq!(shown(&[63, 5])[3], "GGGGG...........................");
}

#[cfg(feature = "tools")]
#[test]
fn its_verilog_is_clean_and_drives_the_same_pins_in_every_cycle() {
    use std::process::Command;

    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("bar-graph");
    let tool = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        let output = Command::new(words[0]).args(&words[1..]).current_dir(&folder).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {}: {error}", words[0]));
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let verilog = glowcast_hdl::export::export_block(&mut BarGraph::default(), "bar_graph");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("bar_graph.v"), verilog.unwrap()).unwrap();
    std::fs::write(folder.join("print_pins.v"), include_str!("print_pins.v")).unwrap();

    tool("verilator --lint-only -Wall bar_graph.v");
    tool("iverilog -g2005 -o pins.vvp bar_graph.v print_pins.v");
    let printed = tool(&format!("vvp pins.vvp +level=27 +clocks={CLOCKS_PER_LEVEL}"));
    let mut lines = printed.lines();
    for change in run(&[27]) {
        let expected = PINS.map(|pin| pin.get(change.levels).to_string()).join(" ");
        assert_eq!(lines.next(), Some(&*expected), "at {} ps", change.at);
    }
}
