//! Sound, fonts and images, through the crate's public interface.

mod audio;
mod font;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod image;
mod support;
mod text;
mod wav;
