use glowcast_spec::messages::{MessagesParams, Rom, Timing, bcd, pins};
use glowcast_spec::pins::Pin;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::messages::{Frame, Scenario};

/// Long enough for a selection or a value to show.
pub const MOMENT: Picos = 20 * MILLISECOND;

/// The design at 12 MHz, with its controller and display.
pub struct Bench {
    pub engine: Engine,
    pub scenario: Scenario,
}

impl Bench {
    pub fn new(rom: Rom, units_per_minute: u32) -> Self {
        let usual = Timing::default();
        let timing = Timing::new(usual.clock_hz(), usual.character_hz(), units_per_minute).unwrap();
        let engine = Engine::new(&MessagesParams::new(rom, timing), EngineKind::Model).unwrap();
        Self { engine, scenario: Scenario::new(&timing) }
    }

    pub fn example() -> Self {
        Self::new(Rom::example(), 60)
    }

    pub fn select(&mut self, number: u16) -> &mut Self {
        self.scenario.controller.select(bcd(number));
        self
    }

    pub fn value(&mut self, digits: &str) -> &mut Self {
        self.scenario.controller.set_value(digits.parse().unwrap());
        self
    }

    /// Pulses SELECT at once, whatever the handshake says.
    pub fn force(&mut self, number: u16) -> &mut Self {
        let now = self.engine.now();
        self.engine.schedule(now, pins::BUS, bcd(number));
        self.engine.schedule(now + MICROSECOND, pins::SELECT, true);
        self.engine.schedule(now + 2 * MICROSECOND, pins::SELECT, false);
        self
    }

    /// Each new frame in the next `span`.
    pub fn frames(&mut self, span: Picos) -> Vec<Frame> {
        let until = self.engine.now() + span;
        self.scenario.run(&mut self.engine, until).unwrap();
        self.scenario.display.take_frames()
    }

    pub fn texts(&mut self, span: Picos) -> Vec<String> {
        self.frames(span).iter().map(|frame| frame.text().trim_end().to_owned()).collect()
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        pin.is_high(self.engine.outputs())
    }
}
