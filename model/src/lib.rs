//! Cycle-accurate models of the glowcast designs in plain Rust.
