//! The rust-hdl blocks, compiled as the run starts.

use glowcast_backend::simulation::{Handle, Options, Simulator};
use glowcast_hdl::{Gateware, Top};
use glowcast_spec::pins::{Levels, Pin};

use super::{Change, Circuit, EngineError};

const SETTLES: &str = "the gateware settles, and its ports are as wide as its pins";

pub(crate) struct Rtl {
    simulator: Simulator,
    clock: Handle,
    input_ports: Vec<(Pin, Handle)>,
    output_ports: Vec<(Pin, Handle)>,
    inputs: Levels,
    outputs: Levels,
    /// The inputs of one write.
    changed: Vec<(Handle, u128)>,
}

impl Rtl {
    pub fn new<D: Gateware>(design: &D, options: Options) -> Result<Self, EngineError> {
        let pinout = design.pinout();
        let (pins, mut clock, mut levels) = (pinout.inputs.clone(), false, 0);
        let set_input = move |top: &mut D::Top, name: &str, value| {
            match pins.iter().find(|pin| pin.name() == name) {
                Some(pin) => levels = pin.set(levels, value),
                None if name == "clock" => clock = value != 0,
                None => return false,
            }
            top.drive(clock, levels);
            true
        };
        let simulator = Simulator::with_options(design.top(), set_input, options)?;
        let ports = |pins: &[Pin]| -> Result<Vec<_>, EngineError> {
            pins.iter().map(|&pin| Ok((pin, simulator.handle(pin.name())?))).collect()
        };
        Ok(Self {
            clock: simulator.handle("clock")?,
            input_ports: ports(&pinout.inputs)?,
            output_ports: ports(&pinout.outputs)?,
            simulator,
            inputs: 0,
            outputs: 0,
            changed: Vec::new(),
        })
    }

    pub fn simulator(&self) -> &Simulator {
        &self.simulator
    }

    pub fn set_clock(&mut self, high: bool) {
        self.simulator.write(&[(self.clock, high.into())]).expect(SETTLES);
    }

    /// Reads the outputs, and returns the pins that have changed since the last time.
    fn sample(&mut self) -> Levels {
        let ports = self.output_ports.iter();
        let now = ports.fold(0, |all, &(pin, port)| all | pin.put(self.simulator.read(port)));
        std::mem::replace(&mut self.outputs, now) ^ now
    }
}

impl Circuit for Rtl {
    fn drive(&mut self, inputs: Levels) -> Levels {
        let moved = std::mem::replace(&mut self.inputs, inputs) ^ inputs;
        let ports = self.input_ports.iter().filter(|(pin, _)| pin.mask() & moved != 0);
        self.changed.clear();
        self.changed.extend(ports.map(|&(pin, port)| (port, pin.get(inputs).into())));
        self.simulator.write(&self.changed).expect(SETTLES);
        self.sample();
        self.outputs
    }

    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        let mut ran = 0;
        while ran < edges {
            ran += self.simulator.run_to_change(edges - ran).expect(SETTLES);
            let moved = self.sample();
            if moved != 0 {
                log.push(Change { at: ran, levels: self.outputs });
            }
            if moved & watch != 0 {
                break;
            }
        }
        ran
    }
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;

    /// One that fell back on stepping would pass every other test.
    #[test]
    fn every_design_is_compiled() {
        macro_rules! check {
            ($name:ident, $design:ty) => {
                let rtl = Rtl::new(&<$design>::default(), Options::default()).unwrap();
                assert_eq!(rtl.simulator.why_stepped(), None, stringify!($name));
            };
        }
        glowcast_spec::for_each_design!(check);
    }
}
