//! Clocks anything that is stepped from Rust.

use glowcast_model::{Model, step};
use glowcast_spec::pins::Levels;

use super::{Change, Circuit};

pub(super) struct Stepper<M>(pub M);

impl<M: Model> Circuit for Stepper<M> {
    fn drive(&mut self, inputs: Levels) -> Levels {
        self.0.drive(inputs);
        self.0.outputs()
    }

    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        step(&mut self.0, (0, edges), watch, log)
    }

    fn player(&mut self) -> Option<&mut dyn Model> {
        self.0.can_play().then_some(&mut self.0)
    }
}
