//! Electronic shelf labels: many on one wire, each with two LCDs and an EEPROM.
//!
//! `docs/use/labels.md` gives the wire format and the reasons.

#[doc(hidden)]
pub mod appender;
#[doc(hidden)]
pub mod glyphs;
pub mod lcd;
pub mod oled;
mod params;
pub mod pins;
#[doc(hidden)]
pub mod records;
pub mod wire;

pub use appender::AppenderParams;
pub use params::LabelParams;

/// The rate of a label's slow clock. It times dwells, samples the buttons and inverts the LCDs.
#[doc(hidden)]
pub const TICK_HZ: u32 = 64;
/// How long the sequences of a [`wire::MODIFY`] message stand.
pub const OVERRIDE_SECONDS: u32 = 30;
