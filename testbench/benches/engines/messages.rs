//! The message display.

use glowcast_spec::messages::lcd::LcdParams;
use glowcast_spec::messages::{MessagesParams, bcd};
use glowcast_spec::time::{Picos, SECOND};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::messages::{LcdBench, Scenario};

use crate::{Benched, Seen, steps};

/// A controller selects a message, and answers every scan with live digits, which change once.
impl Benched for MessagesParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let (mut scenario, mut shown) = (Scenario::new(self.timing()), Vec::new());
        scenario.controller.select(bcd(7));
        for until in steps(end) {
            scenario.controller.set_value(if until < SECOND / 2 { "245" } else { "246" }.parse()?);
            scenario.run(engine, until)?;
            shown.extend(scenario.display.take_frames().iter().map(|frame| frame.text()));
        }
        Ok(shown.join(", "))
    }
}

/// The same over the serial port.
impl Benched for LcdParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let mut bench = LcdBench::default();
        bench.line.send(engine, b"245V7M");
        steps(end).try_for_each(|until| bench.run(engine, until))?;
        Ok(bench.lcd.lines().concat())
    }
}
