//! The message display: its 16-segment characters, and the machine controller that drives it.

mod controller;
mod display;
mod scenario;

use glowcast_spec::time::MILLISECOND;

use crate::trace::View;
pub use controller::{Controller, Value};
pub use display::{Display, Frame};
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
