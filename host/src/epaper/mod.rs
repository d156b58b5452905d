//! The e-paper writer: what it shows, and how that reaches a board.

mod page;
mod writer;

pub use page::Page;
pub use writer::Writer;
