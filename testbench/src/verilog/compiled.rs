//! Plays tapes to Verilog that Verilator compiles on the spot: two states a wire, but fast enough
//! for a long run of a placed and routed design.

use std::fs;

use glowcast_spec::Design;

use super::replay::{Netlist, instance, play};
use super::tool::{Scratch, ToolError};
use crate::engine::Tape;

/// A program that simulates one netlist of a design.
pub struct Compiled<D> {
    scratch: Scratch,
    design: D,
}

impl<D: Design> Compiled<D> {
    /// Compiles `netlist`, which has the ports of `design`.
    ///
    /// # Errors
    /// If Verilator or the C++ compiler is missing or fails.
    pub fn new(design: &D, netlist: Netlist) -> Result<Self, ToolError> {
        let scratch = Scratch::new()?;
        let bench = format!(
            "`timescale 1ns / 1ps\n\
             module bench (input clock, input [127:0] inputs, output [127:0] outputs);\n\
             {}endmodule\n",
            instance(design, netlist.module)
        );
        scratch.write("bench.v", &bench)?;
        scratch.write("design.v", netlist.text)?;
        let options = ["--cc", "-O3", "--no-timing", "-Wno-fatal", "-Wno-lint", "--Mdir", "."];
        let files = ["--top-module", "bench", "bench.v", "design.v"];
        scratch.run("verilator", &[&options[..], &files].concat())?;

        // As one whole program, most of Verilator's runtime is dropped before it is compiled.
        let mut program = String::new();
        for entry in fs::read_dir(scratch.path())? {
            let name = entry?.file_name().display().to_string();
            if name.ends_with(".cpp") {
                program += &format!("#include \"{name}\"\n");
            }
        }
        scratch.write("main.cpp", &(program + include_str!("compiled.cpp")))?;
        let root = scratch.run("verilator", &["--getenv", "VERILATOR_ROOT"])?;
        let [include, standard] =
            ["", "/vltstd"].map(|it| format!("-I{}/include{it}", root.trim()));
        let options = ["-std=c++17", "-O1", "-fwhole-program", "-pthread", &include, &standard];
        scratch.run("c++", &[&options[..], &["main.cpp", "-o", "bench"]].concat())?;
        Ok(Self { scratch, design: design.clone() })
    }

    /// Runs the inputs of a whole `tape` from power-up, and returns a recording of the run.
    ///
    /// # Errors
    /// If the program fails.
    pub fn replay(&self, tape: &Tape) -> Result<Tape, ToolError> {
        let program = self.scratch.path().join("bench").display().to_string();
        Ok(play(&self.design, tape, &program, &[])?.tape)
    }
}
