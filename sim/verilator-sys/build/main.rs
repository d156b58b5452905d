//! Writes `compiled.rs`, the table of the designs that are linked in.

#[cfg(feature = "compile")]
mod compile;
#[cfg(feature = "compile")]
#[path = "../src/key.rs"]
mod key;
#[cfg(feature = "compile")]
mod verilate;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    match rows(&out) {
        Ok(rows) => fs::write(out.join("compiled.rs"), format!("&[{rows}]"))?,
        Err(error) => error.to_string().lines().for_each(|line| println!("cargo::error={line}")),
    }
    Ok(())
}

#[cfg(not(feature = "compile"))]
fn rows(_: &Path) -> Result<String> {
    Ok(String::new())
}

#[cfg(feature = "compile")]
fn rows(out: &Path) -> Result<String> {
    // Neither clippy nor docs.rs links anything. `cargo clippy` has an OUT_DIR of its own, so an
    // empty table never reaches a real build.
    let is_lint = env::var("RUSTC_WORKSPACE_WRAPPER").is_ok_and(|it| it.contains("clippy-driver"));
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    if is_lint || env::var_os("DOCS_RS").is_some() {
        return Ok(String::new());
    }
    let designs = compile::link(&verilate::sources()?, out)?;
    Ok(designs.iter().map(verilate::Verilated::row).collect())
}
