//! The talking LED sign, seen from its pins.

mod color;
mod fine;
mod hub;
mod interface;
mod leaps;
mod light;
mod panels;
mod picture;
mod sound;
mod standalone;
mod support;
mod waves;
mod wild_carriers;
