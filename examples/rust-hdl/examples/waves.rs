//! Writes every signal of the design's first millisecond to `bar_graph.vcd`.

use std::error::Error;
use std::fs::File;

use bar_graph::{BarGraph, CLOCK_HZ};
use glowcast_backend::inputs;
use glowcast_backend::simulation::{Options, Simulator};

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::default().inner_signals();
    let mut top = Simulator::with_options(BarGraph::default(), inputs![clock, level], options)?;
    top.record(File::create("bar_graph.vcd")?, CLOCK_HZ)?;
    top.set("level", 27)?;
    top.run(u64::from(CLOCK_HZ) / 1000)?;
    Ok(top.stop_recording()?)
}
