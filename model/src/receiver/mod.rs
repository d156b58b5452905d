//! The receiver.

mod carrier;
mod design;
mod sound;
