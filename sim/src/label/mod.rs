//! Shelf labels: their devices, one label with all of them on its pins, and a store of many.

mod bench;
mod eeprom;
mod lcds;
mod rail;
#[doc(hidden)]
pub mod raw;
mod reader;
mod ssd1306;
mod store;

use glowcast_spec::time::MILLISECOND;

use crate::trace::View;
pub use bench::{Bench, Button};
pub use eeprom::Eeprom;
pub use lcds::{Lcds, Shown};
#[doc(hidden)]
pub use rail::{BIT, GAP, Rail};
pub use reader::read_oled;
pub use ssd1306::{Pixels, Ssd1306};
pub use store::{Store, StoreError, factory_eeprom};

/// A label's waves, opened as it first reads its EEPROM.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("Wire", &["rx", "tx"]),
        ("EEPROM", &["scl", "sda_out", "sda_in"]),
        ("LCDs", &["lcd_data", "lcd_clock", "lcd_load", "backplane"]),
        ("Front", &["buttons_n", "led"]),
    ],
    focus: &["scl"],
    span: MILLISECOND / 2,
};
