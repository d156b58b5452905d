//! The talking LED sign.

mod audio;
mod design;
mod display;
mod hub;
mod interface;
mod link;
mod picture_writer;
mod store;
mod watchdog;

pub(crate) use audio::BasicModulator;
pub(crate) use display::Display;
pub(crate) use link::SerialLink;
