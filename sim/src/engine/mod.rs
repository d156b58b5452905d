//! One interface to every way of running a design.
//!
//! The clock first rises one period after power-up. An input that changes at the very time of an
//! edge changes just after it.

mod clock;
mod model;
pub(crate) mod rtl;
mod stepped;
mod tape;
mod verilator;

use std::collections::VecDeque;
use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use glowcast_backend::simulation::{Options, SimulationError};
use glowcast_hdl::Gateware;
use glowcast_model::{Model, Modelled};
pub use glowcast_spec::pins::Change;
use glowcast_spec::pins::{Levels, Pin};
use glowcast_spec::time::Picos;

#[doc(hidden)]
pub use clock::Clock;
pub use tape::Tape;

/// A design that every engine can run.
pub trait Simulated: Gateware + Modelled {}

impl<D: Gateware + Modelled> Simulated for D {}

/// What runs the design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EngineKind {
    /// Its model in plain Rust.
    #[default]
    Model,
    /// Its rust-hdl blocks, compiled as the run starts.
    Rtl,
    /// Its exported Verilog, compiled by Verilator. Needs the feature `verilator`.
    Verilator,
    /// Its rust-hdl blocks, stepped by rust-hdl itself. It is very slow, and only checks the others.
    Stepped,
}

impl EngineKind {
    /// Those that the command line offers.
    const ALL: [Self; 3] = [Self::Model, Self::Rtl, Self::Verilator];

    fn name(self) -> &'static str {
        ["model", "rtl", "verilator", "stepped"][self as usize]
    }
}

impl fmt::Display for EngineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for EngineKind {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        (Self::ALL.into_iter().find(|kind| kind.name() == text))
            .ok_or_else(|| format!("the engines are {}", Self::ALL.map(Self::name).join(", ")))
    }
}

/// An engine cannot run this design. The message says how to get one that can.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EngineError(String);

impl From<SimulationError> for EngineError {
    fn from(error: SimulationError) -> Self {
        Self(error.to_string())
    }
}

/// A running design, which counts clock edges and knows nothing of time.
pub(crate) trait Circuit: Send {
    /// Changes the inputs between two edges, and returns the outputs.
    fn drive(&mut self, inputs: Levels) -> Levels;

    /// Runs `edges` edges, or up to the first that changes an output in `watch`, and returns how
    /// many it ran. Logs each change of the outputs, with the count of edges so far as its `at`.
    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64;

    /// Itself, if it gains by being given its inputs ahead.
    fn player(&mut self) -> Option<&mut dyn Model> {
        None
    }
}

struct Scheduled {
    at: Picos,
    mask: Levels,
    levels: Levels,
}

/// Runs a design: schedule its inputs, run it, and drain the changes of its outputs.
///
/// ```
/// use glowcast_spec::sign::{SignParams, pins::OE_N};
/// use glowcast_spec::time::MILLISECOND;
/// use glowcast_sim::engine::{Engine, EngineKind};
///
/// let mut engine = Engine::new(&SignParams::default(), EngineKind::Model)?;
/// let mut edges = 0;
/// while engine.run_to_change(MILLISECOND, OE_N.mask()) {
///     edges += 1;
/// }
/// // With no sound, the light flashes at 100 kHz.
/// assert!((196..=200).contains(&edges));
/// # Ok::<(), glowcast_sim::engine::EngineError>(())
/// ```
pub struct Engine {
    circuit: Box<dyn Circuit>,
    kind: EngineKind,
    clock: Clock,
    now: Picos,
    cycles: u64,
    inputs: Levels,
    outputs: Levels,
    /// In order of time, and of arrival within one moment.
    schedule: VecDeque<Scheduled>,
    /// The inputs of one run, by clock edge.
    batch: Vec<Change>,
    changes: Vec<Change>,
    tape: Tape,
    record_until: Picos,
    wall_time: Duration,
}

impl Engine {
    /// The design at power-up, with its inputs idle.
    ///
    /// # Errors
    /// If this build of the engine lacks the design.
    pub fn new<D: Simulated>(design: &D, kind: EngineKind) -> Result<Self, EngineError> {
        let mut circuit: Box<dyn Circuit> = match kind {
            EngineKind::Model => Box::new(model::Stepper(design.boxed_model())),
            EngineKind::Rtl => Box::new(rtl::Rtl::new(design, Options::default())?),
            EngineKind::Verilator => Box::new(verilator::instance(design)?),
            EngineKind::Stepped => {
                Box::new(model::Stepper(Box::new(stepped::Stepped::new(design.top()))))
            }
        };
        let inputs = design.pinout().idle;
        let outputs = circuit.drive(inputs);
        Ok(Self {
            circuit,
            kind,
            clock: Clock::new(design.clock_hz()),
            now: 0,
            cycles: 0,
            inputs,
            outputs,
            schedule: VecDeque::new(),
            batch: Vec::new(),
            changes: vec![Change { at: 0, levels: outputs }],
            tape: Tape::starting(inputs, outputs),
            record_until: 0,
            wall_time: Duration::ZERO,
        })
    }

    /// What runs the design.
    pub fn kind(&self) -> EngineKind {
        self.kind
    }

    /// How far it has run.
    pub fn now(&self) -> Picos {
        self.now
    }

    /// The clock edges so far.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The outputs now.
    pub fn outputs(&self) -> Levels {
        self.outputs
    }

    /// The real time spent running the design, without the devices around it.
    pub fn wall_time(&self) -> Duration {
        self.wall_time
    }

    /// Puts `value` on an input at time `at`, or now if that has passed. Any order will do.
    pub fn schedule(&mut self, at: Picos, pin: Pin, value: impl Into<Levels>) {
        self.enqueue(Scheduled { at: at.max(self.now), mask: pin.mask(), levels: pin.put(value) });
    }

    /// Runs up to and including time `until`.
    pub fn run(&mut self, until: Picos) {
        self.run_to_change(until, 0);
    }

    /// Like [`run`](Self::run), but stops and returns true as soon as an output in `watch`
    /// changes, so that a device can answer it.
    pub fn run_to_change(&mut self, until: Picos, watch: Levels) -> bool {
        let (started, logged) = (Instant::now(), self.changes.len());
        let (watched, until) = (self.outputs & watch, until.max(self.now));
        if watch == 0 && self.circuit.player().is_some() {
            self.play(until);
        } else {
            self.step(until, watch);
        }
        self.wall_time += started.elapsed();

        let recorded = self.changes[logged..].iter().take_while(|c| c.at <= self.record_until);
        self.tape.outputs.extend(recorded);
        self.tape.end = self.now.min(self.record_until);
        self.outputs & watch != watched
    }

    /// Takes the changes of the outputs since the last call. The very first is at time 0.
    pub fn drain(&mut self) -> std::vec::Drain<'_, Change> {
        self.changes.drain(..)
    }

    /// Keeps every change of the pins up to time `until`. Call it before the first run.
    pub fn record(&mut self, until: Picos) {
        self.record_until = until;
    }

    /// Takes what has been recorded since the last call.
    pub fn take_tape(&mut self) -> Tape {
        let rest = Tape { end: self.tape.end, ..Tape::default() };
        std::mem::replace(&mut self.tape, rest)
    }

    /// Runs the inputs of a whole `tape` from power-up, and returns its own recording of them.
    pub fn replay(mut self, tape: &Tape) -> Tape {
        let all = |&Change { at, levels }| Scheduled { at, mask: Levels::MAX, levels };
        self.record(tape.end);
        // One at a time, since a tape keeps apart two changes that fall in the same picosecond.
        for change in &tape.inputs {
            self.enqueue(all(change));
            self.run(change.at);
            self.changes.clear();
        }
        self.run(tape.end);
        self.tape
    }

    fn enqueue(&mut self, input: Scheduled) {
        if self.schedule.back().is_none_or(|last| last.at <= input.at) {
            self.schedule.push_back(input);
        } else {
            self.schedule.insert(self.schedule.partition_point(|it| it.at <= input.at), input);
        }
    }

    /// The time of the next input, if it is due by `until`.
    #[inline]
    fn next_input(&self, until: Picos) -> Option<Picos> {
        self.schedule.front().map(|input| input.at).filter(|&at| at <= until)
    }

    /// Runs from one input to the next.
    fn step(&mut self, until: Picos, watch: Levels) {
        let watched = self.outputs & watch;
        while self.outputs & watch == watched {
            let input = self.next_input(until);
            self.clock_to(input.unwrap_or(until), watch);
            let Some(at) = input.filter(|_| self.outputs & watch == watched) else { return };
            if self.take_inputs(at) {
                let outputs = self.circuit.drive(self.inputs);
                if std::mem::replace(&mut self.outputs, outputs) != outputs {
                    self.changes.push(Change { at, levels: outputs });
                }
            }
        }
    }

    /// Hands the circuit all its inputs at once.
    fn play(&mut self, until: Picos) {
        self.batch.clear();
        while let Some(at) = self.next_input(until) {
            if self.take_inputs(at) {
                let at = self.clock.edges_by(at) - self.cycles;
                self.batch.push(Change { at, levels: self.inputs });
            }
        }
        let (edges, logged) = (self.clock.edges_by(until) - self.cycles, self.changes.len());
        if let Some(player) = self.circuit.player() {
            player.play(&self.batch, edges, &mut self.changes);
        }
        self.account(logged, edges);
        self.now = until;
    }

    #[inline]
    fn clock_to(&mut self, time: Picos, watch: Levels) {
        let (due, logged) = (self.clock.edges_by(time) - self.cycles, self.changes.len());
        let (watched, ran) =
            (self.outputs & watch, self.circuit.run(due, watch, &mut self.changes));
        self.account(logged, ran);
        let stopped = self.outputs & watch != watched;
        self.now = if stopped { self.clock.time_of(self.cycles) } else { time };
    }

    /// Counts the edges that `ran`, and gives the changes from `logged` on their times.
    #[inline]
    fn account(&mut self, logged: usize, ran: u64) {
        let (changes, clock, cycles) = (&mut self.changes[logged..], self.clock, self.cycles);
        changes.iter_mut().for_each(|change| change.at = clock.time_of(cycles + change.at));
        self.outputs = changes.last().map_or(self.outputs, |change| change.levels);
        self.cycles += ran;
    }

    /// Takes the inputs of one moment, and says whether they change anything.
    #[inline]
    fn take_inputs(&mut self, at: Picos) -> bool {
        let mut levels = self.inputs;
        while let Some(input) = self.schedule.pop_front_if(|input| input.at == at) {
            levels = levels & !input.mask | input.levels;
        }
        let changes = std::mem::replace(&mut self.inputs, levels) != levels;
        if changes && at <= self.record_until {
            self.tape.inputs.push(Change { at, levels });
        }
        changes
    }
}
