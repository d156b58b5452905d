//! The e-paper writer: what it shows, and how that reaches a board.

mod client;
mod document;
mod module;
mod page;
mod picture;
mod writer;

pub use client::{Client, deliver};
pub use document::{Document, MAX_TEXT_BYTES};
pub use module::ModuleWriter;
pub use page::Page;
pub use picture::{Calibration, Picture};
pub use writer::Writer;
