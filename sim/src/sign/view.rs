//! How GTKWave lays out the sign's waves.

use glowcast_spec::sign::{Panel, SignParams};
use glowcast_spec::time::MICROSECOND;

use crate::trace::View;

/// The view with this pin for the row, and these that load the panel.
macro_rules! view {
    ($row:literal, $loading:expr) => {
        View {
            groups: &[
                ("Serial link", &["rx", "tx"]),
                ("Light", &["display.carrier", "display.scan.shutter.add", "oe_n", $row]),
                ("Loading the panel", $loading),
                ("Write handshake", store!("bus", "data_strobe", "address_strobe", "ready")),
                (
                    "Address comparator",
                    store!("comparator.wanted", "comparator.scanned", "comparator.we_n"),
                ),
                ("SRAM", store!("sram.write_data", "sram.write_page", "shown_page")),
            ],
            focus: &["display.scan.store.comparator.we_n", "oe_n"],
            span: 4 * MICROSECOND,
        }
    };
}

macro_rules! store {
    ($($path:literal),*) => {
        &[$(concat!("display.scan.store.", $path)),*]
    };
}

const PLANS: View = View {
    groups: &[
        ("Serial link", &["rx", "tx"]),
        ("Light", &["display.carrier", "display.player.weigher.add", "oe_n", "address"]),
        ("Loading the panel", &["r1", "g1", "b1", "r2", "g2", "b2", "shift_clock", "latch"]),
        (
            "The plan",
            &[
                "display.player.reader.takes",
                "display.player.reader.row",
                "display.player.reader.weight",
            ],
        ),
    ],
    focus: &["display.player.reader.takes", "oe_n"],
    span: 30 * MICROSECOND,
};

/// The sign's waves, opened at the first write into its SRAM, or where it takes its first plan.
pub fn view(sign: &SignParams) -> View {
    match sign.panel() {
        _ if sign.plays_plans() => PLANS,
        Panel::Matrix(_) => view!("row", &["clock", "segment", "column_data", "latch"]),
        Panel::Hub(_) => {
            view!("address", &["clock", "r1", "g1", "b1", "r2", "g2", "b2", "shift_clock", "latch"])
        }
    }
}
