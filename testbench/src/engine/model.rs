//! Clocks anything that is stepped from Rust.

use glowcast_model::Model;
use glowcast_spec::pins::Levels;

use super::{Change, Circuit};

pub(super) struct Stepper<M>(pub M);

impl<M: Model> Circuit for Stepper<M> {
    fn drive(&mut self, inputs: Levels) -> Levels {
        self.0.drive(inputs);
        self.0.outputs()
    }

    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        let (mut before, mut ran) = (self.0.outputs(), 0);
        loop {
            ran += self.0.skip(edges - ran);
            if ran == edges {
                return ran;
            }
            self.0.tick();
            ran += 1;
            let levels = self.0.outputs();
            if levels != before {
                log.push(Change { at: ran, levels });
                if (levels ^ before) & watch != 0 {
                    return ran;
                }
                before = levels;
            }
        }
    }
}
