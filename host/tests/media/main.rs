//! Sound, fonts and images, through the crate's public interface.

mod audio;
mod font;
mod image;
mod support;
mod text;
mod wav;
