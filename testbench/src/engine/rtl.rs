//! Steps the rust-hdl blocks directly, which is hundreds of times faster than its `Simulation`.

use glowcast_hdl::{Gateware, Top};
use glowcast_model::Model;
use glowcast_spec::pins::Levels;

pub(crate) struct Rtl<T> {
    top: T,
    clock: bool,
    inputs: Levels,
}

impl<T: Top> Rtl<T> {
    pub fn new<D: Gateware<Top = T>>(design: &D) -> Self {
        let mut rtl = Self { top: design.top(), clock: false, inputs: 0 };
        rtl.set_inputs(design.pinout().idle);
        rtl
    }

    pub fn top(&self) -> &T {
        &self.top
    }

    pub fn set_clock(&mut self, high: bool) {
        self.clock = high;
        self.top.settle(high, self.inputs);
    }

    pub fn set_inputs(&mut self, inputs: Levels) {
        self.inputs = inputs;
        self.top.settle(self.clock, inputs);
    }
}

impl<T: Top> Model for Rtl<T> {
    fn drive(&mut self, inputs: Levels) {
        self.set_inputs(inputs);
    }

    fn tick(&mut self) {
        self.set_clock(false);
        self.set_clock(true);
    }

    fn outputs(&self) -> Levels {
        self.top.outputs()
    }
}
