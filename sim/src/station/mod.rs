//! The station: the sign's devices and the scanner's, on one design.

mod scenario;

use glowcast_spec::time::MILLISECOND;

use crate::trace::View;
pub use scenario::{Scenario, text_of};

/// The station's waves, opened at its first sweep.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("Switches", &["backplane", "conductors", "returns", "keys.pressed", "controller.value"]),
        (
            "Controller's bus",
            &["sequencer.bus", "sequencer.select", "sequencer.rdrt", "sequencer.rc"],
        ),
        ("Characters", &["sequencer.valid", "sequencer.position", "sequencer.character"]),
        ("Drawing", &["generator.drawing", "generator.data", "display.scan.store.comparator.we_n"]),
        ("Sign", &["rx", "tx", "oe_n", "row"]),
    ],
    focus: &["backplane"],
    span: 5 * MILLISECOND,
};
