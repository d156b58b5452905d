//! The switch scanner: its LCD, and the sliders and keys on the same conductors.

mod board;
mod lcd;
mod lm75;
mod rig;

use glowcast_spec::time::MICROSECOND;

use crate::trace::View;
pub use board::{Diodes, Switches, Wiper};
pub use lcd::Lcd;
pub use lm75::Lm75;
pub use rig::{Rig, set_time};

/// The waves of a design that has a `scanner`, opened at its first sweep.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("LCD", &["backplane", "conductors"]),
        ("Sweep", &["scanner.timer.sampling", "scanner.strobe.slot", "scanner.strobe.pulse"]),
        (
            "First line",
            &["returns", "scanner.lines_0.latch", "scanner.lines_0.counter", "scanner.readings_0"],
        ),
        ("Readings", &["tx"]),
    ],
    focus: &["backplane"],
    span: 400 * MICROSECOND,
};
