//! Builds all the mutants into one netlist of gates, and plays the tapes to them side by side.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use glowcast_spec::pins::Pin;

use crate::engine::{Clock, Tape};
use crate::lockstep::{Exercised, SEEDS, reference};
use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// For each of the `count` mutants in `mutants.il`, whether some seed's stimulus tells it from the model.
pub(super) fn run<D: Exercised>(
    scratch: &Scratch,
    design: &D,
    count: u8,
) -> Result<Vec<bool>, ToolError> {
    let mut file = BufWriter::new(File::create(scratch.path().join("steps.bin"))?);
    for seed in SEEDS {
        write_steps(&reference(design, seed), Clock::new(design.clock_hz()), &mut file)?;
    }
    file.flush()?;

    let to_gates = "read_rtlil mutants.il; dffunmap; techmap; setundef -zero; opt -fast -noff; \
                    dfflegalize -cell $_DFF_P_ 0; opt_clean -purge; \
                    write_blif -icells -conn -param -impltf mutants.blif";
    scratch.run("yosys", &["-q", "-p", to_gates])?;
    scratch.write("gates.h", include_str!("gates.h"))?;
    scratch.write("trial.cpp", include_str!("trial.cpp"))?;
    scratch.run("c++", &["-std=c++17", "-O2", "-march=native", "-o", "trial", "trial.cpp"])?;

    let pinout = design.pinout();
    let arguments =
        [vec![count.to_string()], wires(&pinout.inputs), vec!["--".into()], wires(&pinout.outputs)];
    let arguments = Vec::from_iter(arguments.iter().flatten().map(String::as_str));
    let verdicts = scratch.run(&scratch.path().join("trial").to_string_lossy(), &arguments)?;
    let mut killed = verdicts.lines().map(|verdict| verdict == "killed");
    match killed.next() {
        Some(false) => Ok(killed.collect()),
        _ => Err(io::Error::other("the design fails its tests with no mutation at all").into()),
    }
}

/// The wire of each bit of the pins' levels, and a constant for one that they do not use.
fn wires(pins: &[Pin]) -> Vec<String> {
    let mut wires = Vec::new();
    for (pin, bit) in pins.iter().flat_map(|pin| (0..pin.width()).map(move |bit| (pin, bit))) {
        let at = (pin.mask().trailing_zeros() + bit) as usize;
        wires.resize(wires.len().max(at + 1), "$false".to_owned());
        wires[at] =
            if pin.width() == 1 { pin.name().into() } else { format!("{}[{bit}]", pin.name()) };
    }
    wires
}

/// Writes a tape as the `Step`s of `trial.cpp`.
fn write_steps(tape: &Tape, clock: Clock, out: &mut impl Write) -> io::Result<()> {
    let (mut inputs, mut outputs) = (tape.inputs.iter().peekable(), tape.outputs.iter().peekable());
    let (mut driven, mut expected, mut edges) = (0_u128, 0, None);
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
        out.write_all(&[driven, expected].map(u128::to_ne_bytes).concat())?;
        if next.is_none() {
            return Ok(());
        }
    }
}
