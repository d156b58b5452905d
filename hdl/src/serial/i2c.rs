//! The two wires of an I2C bus that has no other master.

use rust_hdl::prelude::*;

use crate::parts::{PresetDff, Synchronizer};

/// Sends one symbol in four steps: a bit, or a start or stop condition.
///
/// ```text
/// step   0 1 2 3        0 1 2 3        0 1 2 3
/// scl    __/"""\_       __/"""\_       __/"""""
/// sda    < bit  >       """"\___       ____/"""
///                        start          stop
/// ```
#[derive(LogicBlock, Default)]
pub(crate) struct I2cPins {
    pub clock: Signal<In, Clock>,
    /// Takes the symbol's next step.
    pub step: Signal<In, Bit>,
    /// The bit; or what SDA falls or rises from, for a condition. High leaves the line free.
    pub level: Signal<In, Bit>,
    pub is_condition: Signal<In, Bit>,
    /// High with the symbol's last step.
    pub ends: Signal<Out, Bit>,
    /// With `ends`: what the line held while the clock was high.
    pub heard: Signal<Out, Bit>,
    pub scl: Signal<Out, Bit>,
    pub sda_out: Signal<Out, Bit>,
    /// Asynchronous.
    pub sda_in: Signal<In, Bit>,
    line: Synchronizer,
    quarter: DFF<Bits<2>>,
    clock_pin: PresetDff<Bit>,
    data_pin: PresetDff<Bit>,
    sample: DFF<Bit>,
}

impl I2cPins {
    pub fn new() -> Self {
        Self {
            line: Synchronizer::new(true),
            clock_pin: PresetDff::new(true),
            data_pin: PresetDff::new(true),
            ..Self::default()
        }
    }
}

impl Logic for I2cPins {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, quarter, clock_pin, data_pin, sample);
        clock!(self, clock, line);
        self.line.raw.next = self.sda_in.val();
        self.scl.next = self.clock_pin.q.val();
        self.sda_out.next = self.data_pin.q.val();
        self.heard.next = self.sample.q.val();
        self.ends.next = self.step.val() && self.quarter.q.val() == 3;
        if self.step.val() {
            self.quarter.d.next = self.quarter.q.val() + 1;
            if self.quarter.q.val() == 0 {
                self.data_pin.d.next = self.level.val();
            } else if self.quarter.q.val() == 1 {
                self.clock_pin.d.next = true;
            } else if self.quarter.q.val() == 2 {
                self.sample.d.next = self.line.level.val();
                self.data_pin.d.next = self.data_pin.q.val() ^ self.is_condition.val();
            } else {
                // A stop leaves the bus idle.
                self.clock_pin.d.next = self.is_condition.val() && self.data_pin.q.val();
            }
        }
    }
}
