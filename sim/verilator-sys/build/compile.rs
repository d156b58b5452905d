//! From C++ to a library, compiling only what has changed.
//!
//! Cargo runs this script again after any change to the gateware, so objects are kept in
//! `OUT_DIR/TOOLS/DESIGN/`, where both names are hashes of all that goes into them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::key::hash;
use crate::verilate::{FLAGS, Source, Verilated, run, verilate};

const SHIM: &str = include_str!("shim.h");
const RUNTIME: &str = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n\
                       std::mutex glowcast_contexts;\n";
const OBJECT: &str = "unit.o";

/// Compiles the designs and Verilator's runtime, and tells cargo to link them.
pub fn link(sources: &BTreeMap<u64, Source>, out: &Path) -> Result<Vec<Verilated>> {
    let mut compiler = compiler()?;
    let tool = compiler.try_get_compiler()?;
    let versions = [Command::new("verilator"), Command::new(tool.path())]
        .map(|mut command| run(command.arg("--version")));
    let versions = versions.into_iter().collect::<Result<Vec<_>>>()?;
    let recipe = (FLAGS, SHIM, RUNTIME, include_str!("verilate.rs"));
    let cache = out.join(format!("{:016x}", hash((versions, tool.args(), recipe))));
    fs::create_dir_all(&cache)?;
    compiler.include(&cache).out_dir(cache.join("objects"));

    let runtime = cache.join("runtime");
    let folder = |key: u64| cache.join(format!("{key:016x}"));
    let mut stale = Vec::new();
    if !runtime.join(OBJECT).exists() {
        fs::create_dir_all(&runtime)?;
        fs::write(runtime.join("unit.cpp"), RUNTIME)?;
        stale.push(runtime.clone());
    }
    for (&key, source) in sources.iter().filter(|(key, _)| !folder(**key).join(OBJECT).exists()) {
        fs::create_dir_all(folder(key))?;
        fs::write(folder(key).join("unit.cpp"), verilate(key, source, &folder(key))?)?;
        stale.push(folder(key));
    }
    if !stale.is_empty() {
        compile(&compiler, &cache, &stale)?;
    }

    let folders = sources.keys().map(|&key| folder(key)).chain([runtime]);
    compiler.objects(folders.map(|folder| folder.join(OBJECT)));
    compiler.out_dir(out).try_compile("glowcast_verilated")?;
    sources.keys().map(|&key| Verilated::read(key, &folder(key))).collect()
}

/// The same in every profile, since this engine is the baseline for speed.
fn compiler() -> Result<cc::Build> {
    let root = run(Command::new("verilator").args(["--getenv", "VERILATOR_ROOT"]))?;
    let include = Path::new(&root).join("include");
    let mut compiler = cc::Build::new();
    compiler.cpp(true).std("c++17").opt_level(3).debug(false).warnings(false);
    compiler.include(include.join("vltstd")).include(include);
    // Position-independent code otherwise may not inline one global function into another.
    compiler.flag("-fvisibility=hidden").flag("-ftls-model=initial-exec");
    Ok(compiler)
}

/// Turns the `unit.cpp` of each folder into its object, in parallel.
fn compile(compiler: &cc::Build, cache: &Path, folders: &[PathBuf]) -> Result<()> {
    fs::write(cache.join("shim.h"), SHIM)?;
    fs::write(cache.join("runtime.h"), "#include \"verilated.h\"\n")?;
    // Parsing Verilator's header takes longer than compiling a design. GCC finds this by itself.
    let (tool, precompiled) = (compiler.try_get_compiler()?, cache.join("runtime.h.gch"));
    if tool.is_like_gnu() && !precompiled.exists() {
        let files = ["-x", "c++-header", "runtime.h", "-o", "partial.gch"];
        run(tool.to_command().args(files).current_dir(cache))?;
        fs::rename(cache.join("partial.gch"), precompiled)?;
    }
    let units = folders.iter().map(|folder| folder.join("unit.cpp"));
    let objects = compiler.clone().files(units).try_compile_intermediates()?;
    for (object, folder) in objects.iter().zip(folders) {
        fs::rename(object, folder.join(OBJECT))?;
    }
    Ok(())
}
