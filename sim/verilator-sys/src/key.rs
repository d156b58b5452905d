//! How the build script and the library recognize the same Verilog.

use std::hash::{DefaultHasher, Hash, Hasher};

/// A hash of all but the comment lines and the line endings.
pub(crate) fn key(verilog: &str) -> u64 {
    let lines = verilog.trim_start_matches('\u{feff}').lines().map(str::trim);
    hash(lines.filter(|line| !line.is_empty() && !line.starts_with("//")).collect::<Vec<_>>())
}

/// The same on every run of one toolchain, which is as long as anything built lives.
pub(crate) fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
