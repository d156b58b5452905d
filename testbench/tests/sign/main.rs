//! The talking LED sign, seen from its pins.

mod hub;
mod interface;
mod picture;
mod sound;
mod support;
mod waves;
