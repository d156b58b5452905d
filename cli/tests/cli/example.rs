//! `examples/verilog`, run with `make` as its user would.

use std::path::Path;
use std::process::Command;

use crate::support::Folder;

/// A copy of the example.
fn example() -> Folder {
    let (folder, root) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    for name in ["Makefile", "bar_graph.v", "bar_graph_tb.v"] {
        folder.write(name, std::fs::read(root.join("../examples/verilog").join(name)).unwrap());
    }
    folder
}

/// Whether it succeeded, and what it printed.
fn make(folder: &Folder) -> (bool, String) {
    let mut make = Command::new("make");
    make.current_dir(folder.path("")).env("GLOWCAST", env!("CARGO_BIN_EXE_glowcast"));
    let output = make.output().expect("`make`, which scripts/test installs");
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    (output.status.success(), text)
}

#[test]
fn the_verilog_example_lints_and_passes() {
    let (succeeded, output) = make(&example());
    assert!(succeeded && output.contains("\nPASS\n"), "{output}");
}

#[test]
fn the_verilog_example_fails_when_it_writes_the_page_that_is_not_shown() {
    let folder = example();
    let top = folder.read("bar_graph.v").replace(".write_page(1'b0)", ".write_page(1'b1)");
    folder.write("bar_graph.v", top);
    let (succeeded, output) = make(&folder);
    assert!(!succeeded && output.contains("FAIL: row 0 is wrong at level 27"), "{output}");
}
