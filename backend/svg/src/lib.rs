//! Stands in for svg 0.10, which rust-hdl asks for and a future Rust will reject.

pub use later::*;
