//! The `glowcast` command, as a user runs it.

mod build;
mod export;
#[cfg(feature = "tools")]
mod export_tools;
mod sign;
mod support;
