//! Sound, fonts, images and video, through the crate's public interface.

mod animation;
mod audio;
mod blank;
mod channels;
mod color;
mod direction;
mod font;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod image;
#[cfg(feature = "tools")]
mod installed_fonts;
mod outline;
#[cfg(feature = "tools")]
mod rare;
mod scene;
#[cfg(feature = "tools")]
mod studio;
mod support;
mod text;
mod truetype;
#[cfg(feature = "tools")]
mod video;
mod wav;
