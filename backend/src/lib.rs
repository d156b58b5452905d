//! Turns any rust-hdl block into Verilog. It knows none of glowcast's circuits.

pub mod verilog;
#[doc(hidden)]
pub mod watch;
#[doc(hidden)]
pub mod width;

use rust_hdl::prelude::Block;

/// Whether a block is a flip-flop with ports `clock`, `d` and `q`.
fn is_register(block: &dyn Block) -> bool {
    block.timing().iter().any(|timing| timing.name == "dff")
}
