//! The talking LED sign: its panel, the receiver that listens to it, and the PC that feeds it.

mod exercise;
pub mod meter;
mod panel;
mod proofs;
pub mod receiver;
mod retina;
mod rig;
mod scenario;
pub mod vco;

use glowcast_spec::time::MICROSECOND;

use crate::trace::View;
pub(crate) use exercise::heckle;
pub use panel::{MatrixPanel, Wiring};
pub use retina::Retina;
pub use rig::Rig;
pub use scenario::{Scenario, ScenarioError};

/// The sign's waves, opened at the first write into its SRAM.
pub const VIEW: View = View {
    groups: &[
        ("Serial link", &["rx", "tx"]),
        ("Light", &["display.matrix.carrier", "oe_n", "row"]),
        ("Loading the latches", &["clock", "segment", "column_data", "latch"]),
        (
            "Write handshake",
            &[
                "display.matrix.bus",
                "display.matrix.data_strobe",
                "display.matrix.address_strobe",
                "display.matrix.ready",
            ],
        ),
        (
            "Address comparator",
            &[
                "display.matrix.comparator.wanted",
                "display.matrix.comparator.scanned",
                "display.matrix.comparator.we_n",
            ],
        ),
        (
            "SRAM",
            &[
                "display.matrix.sram.write_data",
                "display.matrix.sram.write_page",
                "display.matrix.shown_page",
            ],
        ),
    ],
    focus: &["display.matrix.comparator.we_n", "oe_n"],
    span: 4 * MICROSECOND,
};
