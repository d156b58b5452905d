//! Cycle-accurate models of the glowcast designs in plain Rust.
//!
//! A model shares no code with the gateware, only the numbers in `glowcast-spec`. It must change
//! the same pins in the same cycles, and lockstep tests hold it to that.

mod epaper;
mod fifo;
mod label;
mod messages;
mod serial;
mod sign;
mod station;
mod switches;

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;

/// A design that has a model.
pub trait Modelled: Design {
    /// The model, as it is at power-up.
    fn model(&self) -> impl Model + use<Self>;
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
}
