//! The talking LED sign.

mod audio;
mod design;
mod interface;
mod link;
mod modulator;
mod picture_writer;

pub use design::Sign;
pub use interface::LedInterface;
