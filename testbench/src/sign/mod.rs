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
pub use panel::{MatrixPanel, Wiring};
pub use retina::Retina;
pub use rig::Rig;
pub use scenario::{Scenario, ScenarioError};

/// The sign's waves, opened at the first write into its SRAM.
pub const VIEW: View = View {
    groups: &[
        ("Serial link", &["rx", "tx"]),
        ("Light", &["matrix.carrier", "oe_n", "row"]),
        ("Loading the latches", &["clock", "segment", "column_data", "latch"]),
        (
            "Write handshake",
            &["matrix.bus", "matrix.data_strobe", "matrix.address_strobe", "matrix.ready"],
        ),
        (
            "Address comparator",
            &["matrix.comparator.wanted", "matrix.comparator.scanned", "matrix.comparator.we_n"],
        ),
        ("SRAM", &["matrix.sram.write_data", "matrix.sram.write_page", "matrix.shown_page"]),
    ],
    focus: &["matrix.comparator.we_n", "oe_n"],
    span: 4 * MICROSECOND,
};
