//! Sound, fonts, images and video, through the crate's public interface.

mod audio;
mod color;
mod font;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod image;
mod scene;
mod support;
mod text;
#[cfg(feature = "tools")]
mod video;
mod wav;
