//! Cycle-accurate models of the glowcast designs in plain Rust.
//!
//! A model shares no code with the gateware, only the numbers in `glowcast-spec`. It must change
//! the same pins in the same cycles, and lockstep tests hold it to that.
//!
//! ```
//! use glowcast_model::{Model, Modelled};
//! use glowcast_spec::Design;
//! use glowcast_spec::sign::{SignParams, pins::OE_N};
//!
//! let sign = SignParams::default();
//! let mut model = sign.model();
//! model.drive(sign.pinout().idle);
//! let mut lit_clocks = 0;
//! for _ in 0..12_000 {
//!     model.tick();
//!     lit_clocks += u32::from(!OE_N.is_high(model.outputs()));
//! }
//! // The panel is lit for about a third of the time.
//! assert!((4100..=4200).contains(&lit_clocks));
//! ```

/// Has a model's code compiled once, here, and not again in each crate that runs it.
macro_rules! boxed_model {
    () => {
        #[inline(never)]
        fn boxed_model(&self) -> Box<dyn crate::Model> {
            Box::new(self.model())
        }
    };
}

mod epaper;
mod fifo;
mod label;
mod messages;
mod receiver;
mod serial;
mod sign;
mod station;
mod switches;
mod wave;

use glowcast_spec::Design;
use glowcast_spec::pins::{Change, Levels};

/// A design that has a model.
pub trait Modelled: Design {
    /// The model, as it is at power-up.
    fn model(&self) -> impl Model + use<Self>;

    /// The same in a box.
    #[doc(hidden)]
    fn boxed_model(&self) -> Box<dyn Model> {
        Box::new(self.model())
    }
}

/// A circuit that can be clocked.
pub trait Model: Send + 'static {
    /// Changes the inputs between two clock edges.
    fn drive(&mut self, inputs: Levels);

    /// One rising edge of the clock.
    fn tick(&mut self);

    /// The outputs.
    fn outputs(&self) -> Levels;

    /// Passes up to `limit` edges at once if it knows that none changes an output, and returns how
    /// many it passed.
    fn skip(&mut self, _limit: u64) -> u64 {
        0
    }

    /// Runs `edges` edges, or up to the first that changes an output in `watch`, and returns how
    /// many it ran. Logs each change of the outputs, with the count of edges so far as its `at`.
    #[doc(hidden)]
    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        step(self, (0, edges), watch, log)
    }

    /// Whether [`play`](Self::play) may be called: no input reaches an output without an edge.
    #[doc(hidden)]
    fn can_play(&self) -> bool {
        false
    }

    /// Runs `edges` edges, and drives each of `inputs` once `at` of them have passed. Logs each change
    /// of the outputs, with the count of edges so far as its `at`. Knowing its inputs ahead, a model
    /// can leap over more than `skip` lets it.
    #[doc(hidden)]
    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        step_through(self, inputs, edges, log);
    }
}

/// Runs `model` from edge `ran` to edge `edges`, or to the first that changes an output in `watch`,
/// and returns where it stopped. Logs each change of the outputs, with its edge as its `at`.
#[inline]
fn step<M: Model + ?Sized>(
    model: &mut M,
    (mut ran, edges): (u64, u64),
    watch: Levels,
    log: &mut Vec<Change>,
) -> u64 {
    let mut before = model.outputs();
    loop {
        ran += model.skip(edges - ran);
        if ran == edges {
            return ran;
        }
        model.tick();
        ran += 1;
        let levels = model.outputs();
        if levels != before {
            log.push(Change { at: ran, levels });
            if (levels ^ before) & watch != 0 {
                return ran;
            }
            before = levels;
        }
    }
}

/// [`Model::play`], one input at a time.
fn step_through<M: Model + ?Sized>(
    model: &mut M,
    inputs: &[Change],
    edges: u64,
    log: &mut Vec<Change>,
) {
    let mut ran = 0;
    for input in inputs {
        ran = step(model, (ran, input.at), 0, log);
        model.drive(input.levels);
    }
    step(model, (ran, edges), 0, log);
}
