//! Writes what a simulation showed: the animation, the sound, plots and the page that holds them.
//!
//! Only [`leds`], its [`Lens`], [`Dots`] and [`segments`] know a kind of display; the rest serves every design.

mod animation;
mod animator;
mod canvas;
mod dots;
pub(crate) mod leds;
mod lens;
mod out_dir;
mod page;
pub(crate) mod plot;
mod quantize;
mod recording;
pub(crate) mod segments;

pub(crate) use animator::Animator;
pub(crate) use canvas::Canvas;
pub(crate) use dots::Dots;
pub(crate) use lens::Lens;
pub(crate) use out_dir::{OutDir, discard_temporaries};
pub(crate) use page::Page;
pub(crate) use recording::Recording;

/// A writer with room for so many bytes, like a disk that fills up.
#[cfg(test)]
fn small_disk(bytes: usize) -> std::io::BufWriter<std::io::Cursor<Box<[u8]>>> {
    std::io::BufWriter::new(std::io::Cursor::new(vec![0; bytes].into()))
}
