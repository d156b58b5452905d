//! The talking LED sign, seen from its pins.

mod interface;
mod picture;
mod sound;
mod support;
mod waves;
