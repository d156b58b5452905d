//! One module for each command: its arguments, and what it does with them.

pub(crate) mod build;
pub(crate) mod completions;
pub(crate) mod demo;
#[cfg(unix)]
pub(crate) mod emulate;
pub(crate) mod export;
pub(crate) mod flash;
pub(crate) mod list;
pub(crate) mod send;
pub(crate) mod sim;

use std::path::{Path, PathBuf};

/// The folder given with `--out`, or else one of this name under `out`.
pub(crate) fn out_folder(given: Option<&Path>, name: &str) -> PathBuf {
    given.map_or_else(|| Path::new("out").join(name), Path::to_owned)
}
