//! The e-paper writer: its panel, and the PC that feeds it.

mod module_bench;
mod panel;
mod scenario;
mod ssd1680;

use glowcast_spec::time::MICROSECOND;

use crate::trace::View;
pub use module_bench::ModuleBench;
pub use panel::Panel;
pub use scenario::{Scenario, ScenarioError};
pub use ssd1680::Ssd1680;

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

/// The same for a module, opened at its first command.
#[doc(hidden)]
pub const MODULE_VIEW: View = View {
    groups: &[
        ("Serial link", &["rx", "tx", "busy"]),
        ("Script", &["player.warden.granted", "player.place"]),
        ("Module", &["reset_n", "panel_busy", "cs_n", "dc", "spi_clock", "spi_data"]),
    ],
    focus: &["cs_n", "reset_n"],
    span: 20 * MICROSECOND,
};
