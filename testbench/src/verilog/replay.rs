//! Plays a tape's inputs to Verilog under Icarus, which keeps all four states of a wire.

use std::fmt::Write;

use glowcast_hdl::export::Export;
use glowcast_spec::Design;
use glowcast_spec::pins::{Levels, Pin};
use glowcast_spec::time::Picos;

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
    let Played { tape, unknown } = replay_four_state(design, netlist, tape)?;
    let Some(unknown) = unknown else { return Ok(tape) };
    Err(ToolError::Failed { program: "vvp".to_owned(), output: unknown })
}

/// A run, up to the first output that is X or Z.
pub(crate) struct Played {
    pub tape: Tape,
    /// The time and the pins, in words, if there was one.
    pub unknown: Option<String>,
}

pub(crate) fn replay_four_state<D: Design>(
    design: &D,
    netlist: Netlist,
    tape: &Tape,
) -> Result<Played, ToolError> {
    let scratch = Scratch::new()?;
    scratch.write("design.v", netlist.text)?;
    scratch.write("bench.v", &bench(design, netlist.module))?;
    // The stricter mode, as cocotb uses it. The exports' own testbenches are run in both.
    scratch
        .run("iverilog", &["-g2012", "-o", "bench.vvp", "-s", "bench", "bench.v", "design.v"])?;
    play(design, tape, "vvp", &["-n", &scratch.path().join("bench.vvp").display().to_string()])
}

/// Runs a bench that reads `stimulus.txt` and prints each change of the outputs.
pub(super) fn play<D: Design>(
    design: &D,
    tape: &Tape,
    program: &str,
    arguments: &[&str],
) -> Result<Played, ToolError> {
    let (scratch, clock) = (Scratch::new()?, Clock::new(design.clock_hz()));
    let last = tape.inputs.last().map(|change| Change { at: tape.end, ..*change });
    let steps: Vec<Change> = tape.inputs.iter().copied().chain(last).collect();
    let mut stimulus = String::new();
    for step in &steps {
        _ = writeln!(stimulus, "{:x} {:032x}", clock.edges_by(step.at), step.levels);
    }
    scratch.write("stimulus.txt", &stimulus)?;

    let mut tape = tape.clone();
    tape.outputs.clear();
    for line in scratch.run(program, arguments)?.lines() {
        let (at, bits) = parse(line, clock, &steps).ok_or_else(|| ToolError::Failed {
            program: program.to_owned(),
            output: format!("it printed {line:?}"),
        })?;
        let mask = |states: &[u8]| -> Levels {
            bits.bytes().fold(0, |mask, bit| mask << 1 | Levels::from(states.contains(&bit)))
        };
        tape.outputs.push(Change { at, levels: mask(b"1") });
        let unknown = mask(b"xz");
        if unknown != 0 {
            let pins = design.pinout().outputs.into_iter().filter(|pin| pin.is_high(unknown));
            let pins: Vec<_> = pins.map(|pin| format!("`{}` is X or Z", pin.name())).collect();
            tape.truncate(at);
            let unknown = Some(format!("at {at} ps, {}", pins.join(", and ")));
            return Ok(Played { tape, unknown });
        }
    }
    Ok(Played { tape, unknown: None })
}

/// A line of the bench's output: what caused a change, its number, and the outputs in binary.
fn parse<'a>(line: &'a str, clock: Clock, steps: &[Change]) -> Option<(Picos, &'a str)> {
    let [cause, number, bits] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let at = match cause {
        "edge" => clock.time_of(number.parse().ok()?),
        _ => steps.get(number.parse::<usize>().ok()?)?.at,
    };
    Some((at, bits))
}

/// The design, between a bench's `clock`, `inputs` and `outputs`.
pub(crate) fn instance<D: Design>(design: &D, module: &str) -> String {
    let pinout = design.pinout();
    let connect = |pins: &[Pin], bus: &str| -> String {
        let port =
            |pin: &Pin| format!(", .{}({bus}[{} +: {}])", pin.name(), pin.offset(), pin.width());
        pins.iter().map(port).collect()
    };
    let used = pinout.outputs.iter().fold(0, |used, pin| used | pin.mask());
    format!(
        "    wire [127:0] pins;
    assign outputs = pins & 128'h{used:x};
    {module} dut (.clock(clock){inputs}{outputs});
",
        inputs = connect(&pinout.inputs, "inputs"),
        outputs = connect(&pinout.outputs, "pins"),
    )
}

/// Only the order of events matters to a circuit with no delays, so each takes one tick.
fn bench<D: Design>(design: &D, module: &str) -> String {
    format!(
        r#"`timescale 1ns / 1ps
module bench;
    reg clock = 0;
    reg [127:0] inputs = 128'h{idle:x}, next_inputs, seen = 128'hx;
    wire [127:0] outputs;
    reg [63:0] edges = 0, steps = 0, due;
    integer file;

{instance}
    initial begin
        file = $fopen("stimulus.txt", "r");
        while ($fscanf(file, "%h %h\n", due, next_inputs) == 2) begin
            while (edges < due) begin
                edges = edges + 1;
                clock = 1;
                #1 if (outputs !== seen) $display("edge %0d %0b", edges, outputs);
                seen = outputs;
                clock = 0;
                #1;
            end
            inputs = next_inputs;
            #1 if (outputs !== seen) $display("step %0d %0b", steps, outputs);
            seen = outputs;
            steps = steps + 1;
        end
    end
endmodule
"#,
        idle = design.pinout().idle,
        instance = instance(design, module),
    )
}
