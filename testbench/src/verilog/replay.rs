//! Plays a tape's inputs to Verilog under Icarus, which keeps all four states of a wire.

use std::fmt::Write;

use glowcast_hdl::export::Export;
use glowcast_spec::Design;
use glowcast_spec::pins::{Levels, Pin};

use super::tool::{Scratch, ToolError};
use crate::engine::{Change, Clock, Tape};

/// Verilog whose top module has a design's ports.
#[derive(Clone, Copy, Debug)]
pub struct Netlist<'a> {
    /// The name of the top module.
    pub module: &'a str,
    /// All the source.
    pub text: &'a str,
}

impl<'a> From<&'a Export> for Netlist<'a> {
    fn from(export: &'a Export) -> Self {
        Self { module: &export.module, text: &export.text }
    }
}

/// Runs the inputs of a whole `tape` from power-up, and returns a recording of the run.
///
/// # Errors
/// If Icarus is missing or fails, or if an output is ever X or Z.
pub fn replay<D: Design>(design: &D, netlist: Netlist, tape: &Tape) -> Result<Tape, ToolError> {
    let (scratch, clock) = (Scratch::new()?, Clock::new(design.clock_hz()));
    let last = tape.inputs.last().map(|change| Change { at: tape.end, ..*change });
    let steps: Vec<Change> = tape.inputs.iter().copied().chain(last).collect();
    let mut stimulus = String::new();
    for step in &steps {
        _ = writeln!(stimulus, "{:x} {:x}", clock.edges_by(step.at), step.levels);
    }
    scratch.write("stimulus.txt", &stimulus)?;
    scratch.write("design.v", netlist.text)?;
    scratch.write("bench.v", &bench(design, netlist.module))?;
    scratch.run("iverilog", &["-o", "bench.vvp", "-s", "bench", "bench.v", "design.v"])?;

    let mut outputs = Vec::new();
    for line in scratch.run("vvp", &["-n", "bench.vvp"])?.lines() {
        let change = parse(line, clock, &steps).ok_or_else(|| ToolError::Failed {
            program: "vvp".to_owned(),
            output: format!("an output is X or Z: {line}"),
        });
        outputs.push(change?);
    }
    Ok(Tape { inputs: tape.inputs.clone(), outputs, end: tape.end })
}

/// A line of the bench's output: what caused a change, its number, and the levels.
fn parse(line: &str, clock: Clock, steps: &[Change]) -> Option<Change> {
    let [cause, number, levels] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let at = match cause {
        "edge" => clock.time_of(number.parse().ok()?),
        _ => steps.get(number.parse::<usize>().ok()?)?.at,
    };
    Some(Change { at, levels: Levels::from_str_radix(levels, 16).ok()? })
}

/// Only the order of events matters to a circuit with no delays, so each takes one tick.
fn bench<D: Design>(design: &D, module: &str) -> String {
    let pinout = design.pinout();
    let connect = |pins: &[Pin], bus: &str| -> String {
        let port =
            |pin: &Pin| format!(", .{}({bus}[{} +: {}])", pin.name(), pin.offset(), pin.width());
        pins.iter().map(port).collect()
    };
    let used = pinout.outputs.iter().fold(0, |used, pin| used | pin.mask());
    format!(
        r#"`timescale 1ns / 1ps
module bench;
    reg clock = 0;
    reg [127:0] inputs = 128'h{idle:x}, next_inputs, seen = 128'hx;
    wire [127:0] pins;
    wire [127:0] outputs = pins & 128'h{used:x};
    reg [63:0] edges = 0, steps = 0, due;
    integer file;

    {module} dut (.clock(clock){inputs}{outputs});

    initial begin
        file = $fopen("stimulus.txt", "r");
        while ($fscanf(file, "%h %h\n", due, next_inputs) == 2) begin
            while (edges < due) begin
                edges = edges + 1;
                clock = 1;
                #1 if (outputs !== seen) $display("edge %0d %0h", edges, outputs);
                seen = outputs;
                clock = 0;
                #1;
            end
            inputs = next_inputs;
            #1 if (outputs !== seen) $display("step %0d %0h", steps, outputs);
            seen = outputs;
            steps = steps + 1;
        end
    end
endmodule
"#,
        idle = pinout.idle,
        inputs = connect(&pinout.inputs, "inputs"),
        outputs = connect(&pinout.outputs, "pins"),
    )
}
