//! The crates depend on each other only as `docs/develop/architecture.md` says.

use std::process::Command;

use serde_json::Value;

/// Each library, and those that it may use. The command line and the example may use them all.
const MAY_USE: [(&str, &[&str]); 10] = [
    ("spec", &[]),
    ("backend", &[]),
    ("hdl", &["spec", "backend"]),
    ("model", &["spec"]),
    ("host", &["spec"]),
    ("sim", &["spec", "backend", "hdl", "model", "host", "verilator-sys"]),
    ("testbench", &["spec", "hdl", "model", "host", "sim"]),
    ("verilator-sys", &["spec", "hdl"]),
    ("server", &["spec", "host"]),
    ("bsp", &["spec", "hdl"]),
];

/// Those of `packages` that are glowcast's libraries, by folder.
fn libraries(packages: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let packages = packages.as_array().unwrap().iter();
    packages.filter_map(|it| Some((it["name"].as_str()?.strip_prefix("glowcast-")?, it)))
}

#[test]
fn a_library_uses_only_those_below_it() {
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(["metadata", "--no-deps", "--format-version=1"]).output().unwrap();
    let workspace: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(libraries(&workspace["packages"]).count(), MAY_USE.len());
    for (name, package) in libraries(&workspace["packages"]) {
        let (_, allowed) = MAY_USE.iter().find(|(it, _)| *it == name).expect("a row in MAY_USE");
        for (used, _) in libraries(&package["dependencies"]) {
            assert!(allowed.contains(&used), "{name} may not use {used}");
        }
    }
}
