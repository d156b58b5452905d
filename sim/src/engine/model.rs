//! Clocks anything that is stepped from Rust.

use glowcast_model::Model;
use glowcast_spec::pins::Levels;

use super::{Change, Circuit};

pub(super) struct Stepper(pub Box<dyn Model>);

impl Circuit for Stepper {
    fn drive(&mut self, inputs: Levels) -> Levels {
        self.0.drive(inputs);
        self.0.outputs()
    }

    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        self.0.run(edges, watch, log)
    }

    fn player(&mut self) -> Option<&mut dyn Model> {
        self.0.can_play().then_some(&mut *self.0)
    }
}
