//! The message display: its 16-segment characters, and the machine controller that drives it.

mod controller;
mod display;
mod hd44780;
mod lcd_bench;
mod scenario;

use glowcast_spec::time::MILLISECOND;

use crate::trace::View;
pub use controller::{Controller, Value};
pub use display::{Display, Frame};
pub use hd44780::Hd44780;
pub use lcd_bench::LcdBench;
pub use scenario::Scenario;

/// The display's waves, opened at the first request for a live digit.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("Controller", &["bus", "select", "rdrt", "rc", "sequencing", "refused"]),
        (
            "Unit counter",
            &["sequencer.counter.load", "sequencer.counter.step", "sequencer.counter.unit"],
        ),
        ("ROM", &["sequencer.rom.position", "sequencer.rom.stored"]),
        ("Display", &["oe_n", "station", "segments"]),
    ],
    focus: &["rdrt", "select"],
    span: 4 * MILLISECOND,
};

/// The same on an LCD, opened at the first reply.
#[doc(hidden)]
pub const LCD_VIEW: View = View {
    groups: &[
        ("Serial port", &["rx", "tx"]),
        ("Sequencer", &["sequencer.select", "sequencer.position", "sequencer.character"]),
        ("LCD", &["lcd_rs", "lcd_e", "lcd_data"]),
    ],
    focus: &["lcd_e", "tx"],
    span: 2 * MILLISECOND,
};
