//! The `glowcast` command, as a user runs it.

mod build;
mod export;
mod sign;
mod support;
