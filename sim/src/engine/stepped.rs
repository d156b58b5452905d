//! Steps the rust-hdl blocks directly: the witness that shares no code with the compiler or the
//! Verilog printer.

use glowcast_hdl::Top;
use glowcast_model::Model;
use glowcast_spec::pins::Levels;

pub(super) struct Stepped<T> {
    top: T,
    clock: bool,
    inputs: Levels,
}

impl<T: Top> Stepped<T> {
    pub fn new(top: T) -> Self {
        Self { top, clock: false, inputs: 0 }
    }
}

impl<T: Top> Model for Stepped<T> {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
        self.top.settle(self.clock, inputs);
    }

    fn tick(&mut self) {
        self.top.settle(false, self.inputs);
        self.top.settle(true, self.inputs);
        self.clock = true;
    }

    fn outputs(&self) -> Levels {
        self.top.outputs()
    }
}
