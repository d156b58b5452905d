//! The talking LED sign.

mod description;
#[doc(hidden)]
pub mod exposure;
#[doc(hidden)]
pub mod fine;
#[doc(hidden)]
pub mod flash;
mod frame;
mod hub;
mod layout;
pub mod link;
mod matrix;
mod params;
mod picture;
pub mod pins;
#[doc(hidden)]
pub mod plan;
mod sources;
#[doc(hidden)]
pub mod tuning;
mod variants;

pub use frame::Frame;
pub use hub::{
    Arrangement, ColorOrder, Connector, Driver, HubParams, Mirror, Multiplex, Rotation, RowSelect,
    Wall,
};
pub use layout::Layout;
pub use matrix::MatrixParams;
pub use params::{Panel, SignParams};
pub use picture::{Color, Palette, Picture};
pub use sources::{AudioIn, Modulator};

/// The carrier's frequency in silence.
pub const CARRIER_HZ: u32 = 100_000;
/// How far a full-scale sample moves the carrier, either way.
pub const DEVIATION_HZ: u32 = 44_100;
/// How long an LED at full brightness is lit, as a share of its row's time: of all time, divided
/// by the rows of a scan.
pub const LIT_SHARE: f64 = 0.346;
/// The rate of the 16-bit mono samples that the sign plays.
pub const SAMPLE_HZ: u32 = 48_000;
/// The top of the audio band.
pub const AUDIO_BAND_HZ: u32 = 15_000;
