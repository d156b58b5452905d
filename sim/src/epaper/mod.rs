//! The e-paper writer: its panel, and the PC that feeds it.

mod panel;
mod scenario;

use glowcast_spec::time::MICROSECOND;

use crate::trace::View;
pub use panel::Panel;
pub use scenario::{Scenario, ScenarioError};

/// The writer's waves, opened at its first erase.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("Serial link", &["rx", "tx", "busy"]),
        (
            "Scheduler",
            &[
                "engine.scheduler.stage",
                "engine.scheduler.pass",
                "engine.scheduler.row",
                "engine.scheduler.slice",
            ],
        ),
        ("Shift registers", &["shift_clock", "grid_data", "cathode_data", "anode_data"]),
        ("Strike", &["latch", "write", "erase"]),
    ],
    focus: &["erase", "busy"],
    span: 150 * MICROSECOND,
};
