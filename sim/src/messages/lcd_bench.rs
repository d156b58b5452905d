//! The message display with an LCD and a serial port on its pins.

use glowcast_spec::messages::lcd::{BAUD, RX, TX};
use glowcast_spec::time::Picos;

use super::Hd44780;
use crate::Violation;
use crate::engine::Engine;
use crate::uart::{Listener, Transmitter};

/// The devices on the pins of `messages --display hd44780`. The default is at power-up.
///
/// ```
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::messages::LcdBench;
/// use glowcast_spec::messages::lcd::LcdParams;
/// use glowcast_spec::time::MILLISECOND;
///
/// let mut engine = Engine::new(&LcdParams::default(), EngineKind::Model)?;
/// let mut bench = LcdBench::default();
/// bench.line.send(&mut engine, b"245V7M");
/// bench.run(&mut engine, 50 * MILLISECOND)?;
/// assert_eq!(bench.lcd.lines(), ["OVEN TEMP   =245", "007             "]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LcdBench {
    /// Requests go here.
    pub line: Transmitter,
    /// Their replies.
    pub replies: Listener,
    /// What shows the messages.
    pub lcd: Hd44780,
}

impl Default for LcdBench {
    fn default() -> Self {
        Self {
            line: Transmitter::new(RX, BAUD),
            replies: Listener::new(TX, BAUD),
            lcd: Hd44780::default(),
        }
    }
}

impl LcdBench {
    /// Runs up to time `until`.
    ///
    /// # Errors
    /// If the design abuses its LCD.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        engine.run(until);
        engine.drain().inspect(|&it| self.replies.see(it)).try_for_each(|it| self.lcd.see(it))
    }
}
