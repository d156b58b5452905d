//! The receiver, heard through the devices on its pins.

mod sound;
mod squelch;
mod support;
mod text;
