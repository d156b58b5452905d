//! The writer for a passive-matrix electrophoretic panel.

mod design;
mod loader;
mod module;
mod scheduler;
