//! The model's pins under a design's stimulus, as the statements of a Verilog testbench.

use std::fmt::Write;

use glowcast_spec::pins::{Levels, Pin, Pinout};

use crate::engine::{Change, Clock, Engine, EngineKind};
use crate::lockstep::{Exercised, reference};

/// A run ends here if every output has been busy, which keeps Icarus to a few seconds.
const ENOUGH_EDGES: u64 = 40_000;
/// It ends here in any case.
const MAX_EDGES: u64 = 1_000_000;
/// How many changes make an output busy.
const ENOUGH_CHANGES: usize = 16;
/// How many seeds are tried for a run in which every output is busy.
const SEEDS: u64 = 4;

/// A clock edge that changes outputs, or a change of the inputs after it.
struct Step {
    edge: u64,
    inputs: Option<Levels>,
    outputs: Levels,
}

/// The start of a run from power-up.
pub(super) struct Vectors {
    pub seed: u64,
    /// The outputs before the first edge.
    pub power_up: Levels,
    /// One line for each change of the pins.
    pub statements: String,
    /// The edge of the last line.
    pub edges: u64,
    /// The most lines that share an edge.
    pub most_per_edge: u64,
    /// How often each output changes, in the pinout's order.
    pub changes: Vec<usize>,
}

impl Vectors {
    /// The run with the most activity on its outputs, and of those the lowest seed.
    pub fn of<D: Exercised>(design: &D) -> Self {
        let runs = (0..SEEDS).map(|seed| {
            let (power_up, steps) = steps(design, seed);
            Self::cut(&design.pinout(), seed, power_up, &steps, D::TESTBENCH_BYTES)
        });
        let still = |run: &Self| run.changes.iter().filter(|&&count| count == 0).count();
        runs.min_by_key(|run| (still(run), run.shortfall())).expect("there is a seed")
    }

    /// How many more changes it would take for every output to be busy.
    fn shortfall(&self) -> usize {
        self.changes.iter().map(|&count| ENOUGH_CHANGES.saturating_sub(count)).sum()
    }

    fn cut(pinout: &Pinout, seed: u64, power_up: Levels, steps: &[Step], max_bytes: usize) -> Self {
        let (statements, changes) = (String::new(), vec![0; pinout.outputs.len()]);
        let mut run = Self { seed, power_up, statements, edges: 0, most_per_edge: 0, changes };
        let (mut inputs, mut outputs, mut on_this_edge) = (pinout.idle, power_up, 0);
        for step in steps {
            let is_enough = run.edges >= ENOUGH_EDGES && run.shortfall() == 0;
            if is_enough || run.statements.len() >= max_bytes || step.edge > MAX_EDGES {
                break;
            }
            let task = if step.inputs.is_some() { "after_edge" } else { "on_edge" };
            let driven = assignments("", &pinout.inputs, inputs, step.inputs.unwrap_or(inputs));
            let wanted = assignments("want_", &pinout.outputs, outputs, step.outputs);
            _ = writeln!(run.statements, "        {task}({});{driven}{wanted}", step.edge);

            for (count, pin) in run.changes.iter_mut().zip(&pinout.outputs) {
                *count += usize::from(pin.is_high(outputs ^ step.outputs));
            }
            on_this_edge = if step.edge == run.edges { on_this_edge + 1 } else { 1 };
            run.most_per_edge = run.most_per_edge.max(on_this_edge);
            (run.edges, inputs, outputs) = (step.edge, step.inputs.unwrap_or(inputs), step.outputs);
        }
        run
    }
}

/// The value of `pin` in `levels`, at its exact width.
pub(super) fn literal(pin: Pin, levels: Levels) -> String {
    match pin.width() {
        1 => format!("1'b{}", pin.get(levels)),
        width => format!("{width}'h{:x}", pin.get(levels)),
    }
}

fn assignments(prefix: &str, pins: &[Pin], old: Levels, new: Levels) -> String {
    let assign = |pin: &Pin| format!(" {prefix}{} = {};", pin.name(), literal(*pin, new));
    pins.iter().filter(|pin| pin.is_high(old ^ new)).map(assign).collect()
}

/// The outputs at power-up, and all that follows. A tape does not say whether an edge or an input
/// in the same picosecond moved an output, so its inputs are played again one at a time.
fn steps<D: Exercised>(design: &D, seed: u64) -> (Levels, Vec<Step>) {
    let (tape, clock) = (reference(design, seed), Clock::new(design.clock_hz()));
    let mut engine = Engine::new(design, EngineKind::Model).expect("every design has a model");
    let (power_up, pins, mut steps) = (engine.outputs(), design.pinout().inputs, Vec::new());
    let on_edge = |change: Change| Step {
        edge: clock.edges_by(change.at),
        inputs: None,
        outputs: change.levels,
    };
    engine.drain();
    // The first entry is the idle levels.
    for &Change { at, levels } in tape.inputs.iter().skip(1) {
        engine.run(at);
        steps.extend(engine.drain().map(on_edge));
        pins.iter().for_each(|&pin| engine.schedule(at, pin, pin.get(levels)));
        engine.run(at);
        engine.drain();
        steps.push(Step { edge: engine.cycles(), inputs: Some(levels), outputs: engine.outputs() });
    }
    engine.run(tape.end);
    steps.extend(engine.drain().map(on_edge));
    (power_up, steps)
}
