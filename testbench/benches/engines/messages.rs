//! The message display.

use glowcast_spec::messages::{MessagesParams, bcd};
use glowcast_spec::time::{Picos, SECOND};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::messages::Scenario;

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
