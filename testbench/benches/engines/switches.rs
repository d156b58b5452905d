//! The switch scanner, the thermostat and the keypad.

use glowcast_spec::switches::digits::segments_of;
use glowcast_spec::switches::thermostat::DEFAULT_POSITIONS;
use glowcast_spec::switches::{Key, KeypadParams, ScannerParams, ThermostatParams, pins};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::Engine;
use glowcast_testbench::switches::{Rig, Wiper, set_time};

use crate::{Benched, Seen, steps};

/// Long enough for the sweep that comes by itself, after two seconds, to find a slider moved.
const PAST_A_SWEEP: Picos = 2100 * MILLISECOND;

/// Runs with four sliders in place, the first of which is then moved.
fn slide(scanner: &ScannerParams, engine: &mut Engine, end: Picos) -> Result<Rig, Violation> {
    let mut rig = Rig::new(scanner, 1);
    for (line, position) in DEFAULT_POSITIONS.into_iter().enumerate() {
        rig.switches.place(0, line, Wiper::On(position));
    }
    rig.switches.slide(500 * MILLISECOND, 0, Wiper::On(DEFAULT_POSITIONS[0] + 4));
    steps(end).try_for_each(|until| rig.run(engine, until))?;
    Ok(rig)
}

/// It shows six digits, and a slider is moved.
impl Benched for ScannerParams {
    fn length(&self) -> Picos {
        PAST_A_SWEEP
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        engine.schedule(0, pins::SEGMENTS, segments_of(&[1, 2, 3, 4, 5, 6]));
        let lcd = slide(self, engine, end)?.lcd.text();
        Ok(format!("LCD {lcd}, reading {}", pins::READING.get(engine.outputs())))
    }
}

/// Its clock is set with the buttons, a slider is moved, and the room warms.
impl Benched for ThermostatParams {
    fn length(&self) -> Picos {
        PAST_A_SWEEP
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        set_time(engine, 7, 15);
        for (step, half_degrees) in (0..).zip(36..42u8) {
            engine.schedule(step * 400 * MILLISECOND, pins::TEMPERATURE, half_degrees);
        }
        let mut rig = slide(self.scanner(), engine, end)?;
        Ok(format!("LCD {}, sliders {:?}", rig.lcd.text(), rig.sliders().map(|it| it.unwrap_or(0))))
    }
}

/// Keys are pressed 0.4 s apart, and each is down for half of that.
impl Benched for KeypadParams {
    fn length(&self) -> Picos {
        1200 * MILLISECOND
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let (mut rig, pace) = (Rig::new(self.scanner(), 1), 400 * MILLISECOND);
        for (turn, (row, column)) in (0..).zip([(1, 1), (3, 2), (6, 4)]) {
            let key = Key::new(row, column).ok_or("no such key")?;
            rig.switches.press(turn * pace + pace / 8, key, pace / 2);
        }
        steps(end).try_for_each(|until| rig.run(engine, until))?;
        Ok(format!("{} keys, LCD {}", rig.take_keys().len(), rig.lcd.text()))
    }
}
