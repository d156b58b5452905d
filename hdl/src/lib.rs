//! The rust-hdl cores and designs of glowcast, and their Verilog export.
