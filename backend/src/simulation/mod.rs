//! Simulates any rust-hdl block, compiled to machine code as the run starts.
//!
//! ```
//! use glowcast_backend::inputs;
//! use glowcast_backend::simulation::Simulator;
//! use rust_hdl::prelude::*;
//!
//! #[derive(LogicBlock, Default)]
//! struct Accumulator {
//!     clock: Signal<In, Clock>,
//!     step: Signal<In, Bits<32>>,
//!     total: Signal<Out, Bits<32>>,
//!     sum: DFF<Bits<32>>,
//! }
//!
//! impl Logic for Accumulator {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         dff_setup!(self, clock, sum);
//!         self.sum.d.next = self.sum.q.val() + self.step.val();
//!         self.total.next = self.sum.q.val();
//!     }
//! }
//!
//! let mut simulator = Simulator::new(Accumulator::default(), inputs![clock, step])?;
//! simulator.set("step", 3)?;
//! simulator.run(1_000_000)?;
//! assert_eq!(simulator.get("total")?, 3_000_000);
//! # Ok::<(), glowcast_backend::simulation::SimulationError>(())
//! ```

mod compiled;
mod engine;
mod error;
mod hierarchy;
mod inputs;
mod recording;
mod stepped;

use std::io::Write;

use rust_hdl::prelude::Block;

use compiled::{Compiled, Refusal};
use engine::{Engine, Oscillates, Slot, State, ZERO};
pub use error::SimulationError;
use hierarchy::{Hierarchy, TOP};
pub use inputs::FromWires;
use recording::Recording;
#[doc(hidden)]
pub use recording::declare_wires;
use stepped::Stepped;

type Result<T> = std::result::Result<T, SimulationError>;

/// How to simulate. By default the block is compiled, and only its ports can be seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    inner_signals: bool,
    stepped: bool,
}

impl Options {
    /// Lets every signal inside the block be read and recorded, which costs some speed.
    #[must_use]
    pub fn inner_signals(self) -> Self {
        Self { inner_signals: true, ..self }
    }

    /// Runs the block's own `update` and compiles nothing. It is hundreds of times slower, but
    /// `println!`, `assert!` and a debugger work there.
    #[must_use]
    pub fn stepped(self) -> Self {
        Self { stepped: true, ..self }
    }
}

/// A signal that a simulator shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wire {
    /// The blocks around it from the outside in, then its own name.
    pub path: Vec<String>,
    /// How many bits it has.
    pub width: u32,
}

/// A signal that has been looked up already. It means nothing to another simulator.
#[derive(Clone, Copy, Debug)]
pub struct Handle {
    wire: usize,
    low: Slot,
    high: Slot,
}

/// A running block.
///
/// Its first input of type `Clock` is the main clock, which [`run`](Self::run) drives. Any other
/// clock is an input to [`set`](Self::set). Signed values are given and read as two's complement.
pub struct Simulator {
    engine: Box<dyn Engine>,
    state: State,
    wires: Vec<Wire>,
    is_input: Vec<bool>,
    /// The wire of the main clock.
    clock: Option<usize>,
    why_stepped: Option<String>,
    recording: Option<Recording>,
}

impl Simulator {
    /// Powers up a block that is fresh from its constructor, with every input at 0.
    ///
    /// A block that cannot be compiled is stepped: see [`why_stepped`](Self::why_stepped). That
    /// takes a way to set its inputs, which [`inputs!`](crate::inputs) makes.
    ///
    /// # Errors
    /// If an input is not listed, or the logic has a loop.
    pub fn new<B: Block + Send + 'static>(
        block: B,
        inputs: impl FnMut(&mut B, &str, u128) -> bool + Send + 'static,
    ) -> Result<Self> {
        Self::with_options(block, inputs, Options::default())
    }

    /// Like [`new`](Self::new).
    ///
    /// # Errors
    /// The same.
    pub fn with_options<B: Block + Send + 'static>(
        mut block: B,
        mut inputs: impl FnMut(&mut B, &str, u128) -> bool + Send + 'static,
        options: Options,
    ) -> Result<Self> {
        let hierarchy = Hierarchy::of(&block).ok_or(SimulationError::NotABlock)?;
        let nets = &hierarchy.nets;
        let is_port = |id: usize| nets[id].module == TOP && nets[id].kind.is_parameter();
        let (shown, wires): (Vec<_>, Vec<_>) = (0..nets.len())
            .filter(|&id| options.inner_signals || is_port(id))
            .filter_map(|id| Some((id, hierarchy.wire(id)?)))
            .unzip();
        let is_input: Vec<_> = shown.iter().map(|&id| nets[id].is_top_input()).collect();
        let clock = shown.iter().position(|&id| nets[id].is_top_input() && nets[id].is_clock);

        // Checked always, so that a test does not fail only on a host that has to step the block.
        for (wire, _) in wires.iter().zip(&is_input).filter(|(_, is_input)| **is_input) {
            if !inputs(&mut block, &wire.path[0], 0) {
                return Err(SimulationError::UnlistedInput(wire.path[0].clone()));
            }
        }

        let compiled = match options.stepped {
            true => Err(Refusal::Unsupported("that was asked for".to_owned())),
            false => Compiled::new(&hierarchy, &shown, clock),
        };
        let (engine, state, why_stepped): (Box<dyn Engine>, _, _) = match compiled {
            Ok((compiled, state)) => (Box::new(compiled), state, None),
            Err(Refusal::Loop(signals)) => return Err(SimulationError::Loop(signals)),
            Err(Refusal::Unsupported(reason)) => {
                let (stepped, state) = Stepped::new(block, inputs, &hierarchy, &shown);
                (Box::new(stepped), state, Some(reason))
            }
        };
        let mut simulator =
            Self { engine, state, wires, is_input, clock, why_stepped, recording: None };
        simulator.settle()?;
        Ok(simulator)
    }

    /// Why the block runs its own `update`, hundreds of times slower. Nothing, if it is compiled.
    pub fn why_stepped(&self) -> Option<&str> {
        self.why_stepped.as_deref()
    }

    /// The signals that can be read, and that are recorded.
    pub fn wires(&self) -> &[Wire] {
        &self.wires
    }

    /// Changes an input, and lets it take effect.
    ///
    /// # Errors
    /// If there is no such input, the value does not fit, or the logic oscillates.
    pub fn set(&mut self, input: &str, value: u128) -> Result<()> {
        self.write(&[(self.handle(input)?, value)])
    }

    /// What a signal holds. One inside the block goes by its dotted path, such as `leds.row`.
    ///
    /// # Errors
    /// If it is not among the [`wires`](Self::wires).
    pub fn get(&self, name: &str) -> Result<u128> {
        Ok(self.read(self.handle(name)?))
    }

    /// Looks a signal up once, for a loop that sets or reads it in every cycle.
    ///
    /// # Errors
    /// If it is not among the [`wires`](Self::wires).
    pub fn handle(&self, name: &str) -> Result<Handle> {
        let is_named = |wire: &Wire| wire.path.iter().eq(name.split('.'));
        let wire = self.wires.iter().position(is_named).ok_or_else(|| self.unknown(name))?;
        match self.state.places[wire][..] {
            [low] => Ok(Handle { wire, low, high: ZERO }),
            [low, high] => Ok(Handle { wire, low, high }),
            _ => Err(SimulationError::SignalTooWide(name.to_owned())),
        }
    }

    /// What a signal holds.
    #[inline]
    pub fn read(&self, signal: Handle) -> u128 {
        let word = |slot| self.state.words.get(slot).map_or(0, |&word: &u64| u128::from(word));
        word(signal.high) << 64 | word(signal.low)
    }

    /// Changes several inputs at the same instant, and lets them take effect.
    ///
    /// # Errors
    /// If one is no input or its value does not fit, none changes. Also if the logic oscillates.
    pub fn write(&mut self, inputs: &[(Handle, u128)]) -> Result<()> {
        for &(input, value) in inputs {
            let wire = self.wires.get(input.wire).ok_or(SimulationError::ForeignHandle)?;
            let (name, width) = (|| wire.path.join("."), wire.width);
            if !self.is_input[input.wire] {
                return Err(SimulationError::NotAnInput(name()));
            }
            if value.unbounded_shr(width) != 0 {
                return Err(SimulationError::ValueTooWide { name: name(), width, value });
            }
        }
        for &(input, value) in inputs {
            self.engine.set(&mut self.state, input.wire, value);
        }
        self.settle().map(drop)
    }

    /// Lowers and then raises the main clock, `cycles` times.
    ///
    /// # Errors
    /// If the logic oscillates, or the recording cannot be written.
    pub fn run(&mut self, mut cycles: u64) -> Result<()> {
        while cycles > 0 {
            cycles -= self.run_to_change(cycles)?;
        }
        Ok(())
    }

    /// Like [`run`](Self::run), but stops after the first cycle in which an output moves, even if
    /// it comes back within that cycle. Returns how many it ran.
    ///
    /// # Errors
    /// The same.
    #[inline]
    pub fn run_to_change(&mut self, cycles: u64) -> Result<u64> {
        if self.recording.is_none()
            && let Some(outcome) = self.engine.sprint(&mut self.state, cycles)
        {
            return outcome.map_err(|Oscillates| SimulationError::Oscillates);
        }
        for ran in 1..=cycles {
            if self.half_period(0)? | self.half_period(1)? {
                return Ok(ran);
            }
        }
        Ok(cycles)
    }

    /// Writes the [`wires`](Self::wires) to `out` as a VCD file, from now until
    /// [`stop_recording`](Self::stop_recording). Time passes only in [`run`](Self::run), with the
    /// main clock at `clock_hz`.
    ///
    /// # Errors
    /// If `out` cannot be written.
    pub fn record(&mut self, out: impl Write + Send + 'static, clock_hz: u32) -> Result<()> {
        self.stop_recording()?;
        let recording = Recording::new(Box::new(out), &self.wires, clock_hz)?;
        Ok(self.recording.insert(recording).sample(&self.state)?)
    }

    /// Ends and flushes the VCD file, if there is one.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn stop_recording(&mut self) -> Result<()> {
        Ok(self.recording.take().map_or(Ok(()), Recording::finish)?)
    }

    fn half_period(&mut self, level: u128) -> Result<bool> {
        if let Some(recording) = &mut self.recording {
            recording.pass_half_period();
        }
        if let Some(clock) = self.clock {
            self.engine.set(&mut self.state, clock, level);
        }
        self.settle()
    }

    /// Says whether an output moved.
    fn settle(&mut self) -> Result<bool> {
        let settled = self.engine.settle(&mut self.state);
        let moved = settled.map_err(|Oscillates| SimulationError::Oscillates)?;
        if let Some(recording) = &mut self.recording {
            recording.sample(&self.state)?;
        }
        Ok(moved)
    }

    fn unknown(&self, name: &str) -> SimulationError {
        let mut known: Vec<&str> = self.wires.iter().map(|wire| &*wire.path[0]).collect();
        known.dedup();
        SimulationError::Unknown { name: name.to_owned(), known: known.join(", ") }
    }
}
