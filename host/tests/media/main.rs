//! Sound, fonts, images and video, through the crate's public interface.

mod audio;
mod color;
mod direction;
mod font;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod image;
#[cfg(feature = "tools")]
mod installed_fonts;
mod outline;
mod scene;
mod support;
mod text;
mod truetype;
#[cfg(feature = "tools")]
mod video;
mod wav;
