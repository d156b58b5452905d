//! The talking LED sign.

mod adc;
mod audio;
mod design;
mod display;
mod fine;
mod hub;
mod interface;
mod link;
mod modulator;
mod picture_writer;
mod planes;
mod scan;
mod shutter;

pub use design::Sign;
pub(crate) use display::Display;
pub use interface::LedInterface;
pub(crate) use link::SerialLink;
pub(crate) use modulator::BasicModulator;
