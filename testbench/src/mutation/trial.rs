//! Builds all the mutants into one Verilator program, and plays the tapes to each.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use crate::engine::{Clock, Tape};
use crate::lockstep::{Exercised, reference};
use crate::verilog::tool::Scratch;
use crate::verilog::{ToolError, instance};

/// Those of `changes`, the arguments of `mutate` commands, that no seed's stimulus tells from the model.
pub(super) fn survivors<'a, D: Exercised>(
    scratch: &Scratch,
    design: &D,
    seeds: &[u64],
    changes: Vec<&'a str>,
) -> Result<Vec<&'a str>, ToolError> {
    if changes.is_empty() {
        return Ok(changes);
    }
    let commands =
        (1..).zip(&changes).map(|(nth, it)| format!("mutate -ctrl mutant 16 {nth} {it}\n"));
    scratch.write("mutants.ys", &commands.collect::<String>())?;
    let mut file = BufWriter::new(File::create(scratch.path().join("steps.bin"))?);
    for tape in seeds.iter().map(|&seed| reference(design, seed)) {
        write_steps(&tape, Clock::new(design.clock_hz()), &mut file)?;
    }
    file.flush()?;

    let mutate = "read_rtlil design.il; script mutants.ys; rename design mutants; zinit -all; opt_clean; \
                  write_verilog -noattr mutants.v";
    scratch.run("yosys", &["-q", "-p", mutate])?;
    // As a port, `mutant` would be decoded again for every mutation at every step.
    let top = format!(
        "module top(input clock, input [127:0] inputs, output [127:0] outputs);\n\
         import \"DPI-C\" function shortint chosen_mutant();\n\
         reg [15:0] mutant = chosen_mutant();\n\
         {}endmodule\n",
        instance(design, "mutants").replace("dut (", "dut (.mutant(mutant), ")
    );
    scratch.write("top.v", &top)?;
    scratch.write("trial.cpp", include_str!("trial.cpp"))?;
    let build = "--cc --exe --build -O3 --x-assign 0 --x-initial 0 -Wno-fatal -Wno-lint -Wno-style \
                 -MAKEFLAGS OPT_FAST=-O1 --top-module top top.v mutants.v trial.cpp";
    scratch.run("verilator", &build.split_whitespace().collect::<Vec<_>>())?;

    let program = scratch.path().join("obj_dir/Vtop");
    let verdicts = scratch.run(&program.to_string_lossy(), &[&changes.len().to_string()])?;
    let mut killed = verdicts.lines().map(|verdict| verdict == "killed");
    match killed.next() {
        Some(false) => Ok(changes.into_iter().filter(|_| killed.next() != Some(true)).collect()),
        _ => Err(io::Error::other("the design fails its tests with no mutation at all").into()),
    }
}

/// Writes a tape as the `Step`s of `trial.cpp`.
fn write_steps(tape: &Tape, clock: Clock, out: &mut impl Write) -> io::Result<()> {
    let (mut inputs, mut outputs) = (tape.inputs.iter().peekable(), tape.outputs.iter().peekable());
    let (mut driven, mut expected, mut edges) = (0, 0, None);
    loop {
        let next =
            [inputs.peek(), outputs.peek()].into_iter().flatten().map(|change| change.at).min();
        let at = next.unwrap_or(tape.end);
        driven = inputs.next_if(|change| change.at == at).map_or(driven, |change| change.levels);
        let is_last_of_its_time = inputs.peek().is_none_or(|change| change.at != at);
        while let Some(change) = outputs.next_if(|change| is_last_of_its_time && change.at == at) {
            expected = change.levels;
        }
        let due = clock.edges_by(at);
        let since = edges.replace(due).map_or(u64::MAX, |before| due - before);
        out.write_all(&since.to_ne_bytes())?;
        out.write_all(&u64::from(is_last_of_its_time).to_ne_bytes())?;
        for word in
            [driven, expected].into_iter().flat_map(|all| [0, 32, 64, 96].map(|by| all >> by))
        {
            out.write_all(&(word as u32).to_ne_bytes())?;
        }
        if next.is_none() {
            return Ok(());
        }
    }
}
