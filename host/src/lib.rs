//! The PC's side of glowcast: reads sound, fonts and images, and talks to a board.

pub mod audio;
pub mod file;
pub mod font;
pub mod image;
pub mod sign;
