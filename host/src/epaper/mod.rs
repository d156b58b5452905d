//! The e-paper writer: what it shows, and how that reaches a board.

mod document;
mod page;
mod picture;
mod writer;

pub use document::{Document, MAX_TEXT_BYTES};
pub use page::Page;
pub use picture::{Calibration, Picture};
pub use writer::Writer;
