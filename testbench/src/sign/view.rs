//! How GTKWave lays out the sign's waves.

use glowcast_spec::sign::{Panel, SignParams};
use glowcast_spec::time::MICROSECOND;

use crate::trace::View;

/// The view of the interface at this path, with the pins that load its panel.
macro_rules! view {
    ($interface:literal, $row:literal, $loading:expr) => {
        View {
            groups: &[
                ("Serial link", &["rx", "tx"]),
                ("Light", &["display.carrier", "oe_n", $row]),
                ("Loading the panel", $loading),
                (
                    "Write handshake",
                    paths!($interface, "bus", "data_strobe", "address_strobe", "ready"),
                ),
                (
                    "Address comparator",
                    paths!(
                        $interface,
                        "comparator.wanted",
                        "comparator.scanned",
                        "comparator.we_n"
                    ),
                ),
                ("SRAM", paths!($interface, "sram.write_data", "sram.write_page", "shown_page")),
            ],
            focus: &[concat!($interface, ".store.comparator.we_n"), "oe_n"],
            span: 4 * MICROSECOND,
        }
    };
}

macro_rules! paths {
    ($interface:literal, $($path:literal),*) => {
        &[$(concat!($interface, ".store.", $path)),*]
    };
}

/// The sign's waves, opened at the first write into its SRAM.
pub fn view(sign: &SignParams) -> View {
    match sign.panel() {
        Panel::Matrix(_) => {
            view!("display.matrix", "row", &["clock", "segment", "column_data", "latch"])
        }
        Panel::Hub(_) => {
            view!(
                "display.hub",
                "address",
                &["clock", "r1", "g1", "b1", "r2", "g2", "b2", "shift_clock", "latch"]
            )
        }
    }
}
