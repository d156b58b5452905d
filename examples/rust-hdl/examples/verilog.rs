//! Prints the whole design as Verilog.

use bar_graph::BarGraph;
use glowcast_hdl::export::{ExportError, export_block};

fn main() -> Result<(), ExportError> {
    print!("{}", export_block(&mut BarGraph::default(), "bar_graph")?);
    Ok(())
}
