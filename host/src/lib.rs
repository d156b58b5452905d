//! The PC's side of glowcast: reads sound, fonts, images and tables, and talks to a board.

pub mod audio;
pub mod epaper;
pub mod file;
pub mod font;
pub mod image;
pub mod label;
pub mod lines;
pub mod messages;
pub mod port;
pub mod sign;
pub mod table;
pub mod text;
