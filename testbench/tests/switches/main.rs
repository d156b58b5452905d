//! The switch scanner, seen through its LCD, its switches and its serial port.

mod keypad;
mod scanner;
mod thermostat;

use glowcast_spec::switches::ScannerParams;
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind, Simulated};
use glowcast_testbench::switches::Rig;

struct Bench {
    engine: Engine,
    rig: Rig,
}

impl Bench {
    fn new(design: &impl Simulated, scanner: &ScannerParams, seed: u64) -> Self {
        Self {
            engine: Engine::new(design, EngineKind::Model).unwrap(),
            rig: Rig::new(scanner, seed),
        }
    }

    fn now(&self) -> Picos {
        self.engine.now()
    }

    fn run_to(&mut self, until: Picos) {
        self.rig.run(&mut self.engine, until).unwrap();
    }

    fn wait_ms(&mut self, millis: u64) {
        self.run_to(self.now() + millis * MILLISECOND);
    }
}
