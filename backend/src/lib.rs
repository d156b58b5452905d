//! Turns any rust-hdl block into Verilog, or into machine code that simulates it. It knows none of
//! glowcast's circuits.

#[cfg(feature = "simulation")]
pub mod simulation;
pub mod verilog;
#[doc(hidden)]
pub mod width;

use rust_hdl::prelude::Block;

/// Whether a block is a flip-flop with ports `clock`, `d` and `q`.
fn is_register(block: &dyn Block) -> bool {
    block.timing().iter().any(|timing| timing.name == "dff")
}
