//! The talking LED sign, seen from its pins.

mod hub;
mod interface;
mod picture;
mod sound;
mod standalone;
mod support;
mod waves;
