//! A scanner on the bench.

use glowcast_spec::switches::thermostat::{POLL_HZ, SLIDERS, reading_of};
use glowcast_spec::switches::{BAUD, Key, ScannerParams, pins};
use glowcast_spec::time::{Picos, SECOND};

use super::{Lcd, Lm75, Switches};
use crate::Violation;
use crate::engine::Engine;
use crate::uart::Listener;

/// The LCD, the switches and the serial port of a `thermostat` or a `keypad`.
///
/// ```
/// use glowcast_spec::switches::{Key, KeypadParams};
/// use glowcast_spec::time::MILLISECOND;
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::switches::Rig;
///
/// let (keypad, key) = (KeypadParams::default(), Key::new(6, 2).unwrap());
/// let mut engine = Engine::new(&keypad, EngineKind::Model)?;
/// let mut rig = Rig::new(keypad.scanner(), 1);
/// rig.switches.press(0, key, 50 * MILLISECOND);
/// rig.run(&mut engine, 100 * MILLISECOND)?;
/// assert_eq!(rig.take_keys(), [key]);
/// assert_eq!(rig.lcd.text(), "62");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rig {
    /// On `conductors` and `backplane`.
    pub lcd: Lcd,
    /// Between `conductors` and `returns`.
    pub switches: Switches,
    /// On `scl` and SDA, for a thermostat that has them.
    pub sensor: Option<Lm75>,
    port: Listener,
    now: Picos,
    sliders: [Option<u8>; SLIDERS],
}

impl Rig {
    /// The devices at power-up. `seed` decides how the switches bounce.
    pub fn new(scanner: &ScannerParams, seed: u64) -> Self {
        Self {
            lcd: Lcd::new(pins::CONDUCTORS, pins::BACKPLANE, scanner.conductors()),
            switches: Switches::new(pins::CONDUCTORS, pins::RETURNS, seed),
            sensor: None,
            port: Listener::new(pins::TX, BAUD),
            now: 0,
            sliders: [None; SLIDERS],
        }
    }

    /// Runs the design up to time `until`, with the devices on its pins.
    ///
    /// # Errors
    /// If two drivers are shorted, or DC builds up on the LCD.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        self.switches.run_with(engine, until, self.sensor.as_mut())?;
        for change in engine.drain() {
            self.port.see(change);
            self.lcd.see(change)?;
        }
        self.now = engine.now();
        self.lcd.wait(self.now)
    }

    /// Takes the presses that a keypad has sent.
    pub fn take_keys(&mut self) -> Vec<Key> {
        self.port.take(self.now).into_iter().filter_map(Key::from_byte).collect()
    }

    /// The position that a thermostat last sent for each slider.
    pub fn sliders(&mut self) -> [Option<u8>; SLIDERS] {
        for (slider, position) in self.port.take(self.now).into_iter().map(reading_of) {
            self.sliders[slider] = position;
        }
        self.sliders
    }
}

/// Presses a thermostat's buttons so many times each, as fast as it can follow. Returns when that will be over.
pub fn set_time(engine: &mut Engine, hours: u8, minutes: u8) -> Picos {
    let (start, poll) = (engine.now(), SECOND / u64::from(POLL_HZ));
    for (button, presses) in [(pins::SET_HOUR_N, hours), (pins::SET_MINUTE_N, minutes)] {
        for edge in 0..2 * u64::from(presses) {
            engine.schedule(start + edge * poll, button, edge % 2 == 1);
        }
    }
    start + 2 * u64::from(hours.max(minutes)) * poll
}
