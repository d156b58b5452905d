//! The patent's real time signal means 14: a machine controller with one BCD bus.

use std::collections::VecDeque;
use std::str::FromStr;

use glowcast_spec::messages::{Timing, pins};
use glowcast_spec::time::{Picos, SECOND};

use crate::engine::Engine;

/// Any code above 9 shows as a blank.
const BLANK: u8 = 0xF;

/// The live digits for characters 11 to 16. It parses from up to six digits, which go to the
/// right, and is blank by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value([u8; 6]);

impl Value {
    /// These four-bit codes, decimal or not.
    pub fn from_codes(codes: [u8; 6]) -> Self {
        Self(codes.map(|code| code & 0xF))
    }

    /// How many live digits it takes to show it.
    pub fn digits(&self) -> usize {
        self.0.iter().skip_while(|&&code| code > 9).count()
    }
}

/// Its digits, without the blanks before them.
impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().filter(|&&code| code <= 9).try_for_each(|code| write!(f, "{code}"))
    }
}

impl Default for Value {
    fn default() -> Self {
        Self([BLANK; 6])
    }
}

impl FromStr for Value {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (digits, mut value) = (text.trim().as_bytes(), Self::default());
        if !(1..=6).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
            return Err("give one to six digits, from 0 to 9");
        }
        for (code, digit) in value.0.iter_mut().rev().zip(digits.iter().rev()) {
            *code = digit - b'0';
        }
        Ok(value)
    }
}

/// Selects messages when the display can listen, and answers each request for a live digit.
#[derive(Clone, Debug)]
pub struct Controller {
    clock_period: Picos,
    /// How long it takes to act on what it sees: a quarter of a character time, off the clock.
    response: Picos,
    waiting: VecDeque<u16>,
    pulse_ends: Option<Picos>,
    value: Value,
    /// `value` as it was when RDRT rose, so that one scan never mixes two values.
    sending: Value,
    rc: u64,
}

impl Controller {
    /// An idle controller for a display with this timing.
    pub fn new(timing: &Timing) -> Self {
        let clock_period = SECOND / u64::from(timing.clock_hz());
        Self {
            clock_period,
            response: clock_period * u64::from(timing.character_clocks() / 4) + clock_period / 3,
            waiting: VecDeque::new(),
            pulse_ends: None,
            value: Value::default(),
            sending: Value::default(),
            rc: 0,
        }
    }

    /// Sends three BCD digits with SELECT, after any earlier ones, once RDRT and `sequencing` are low.
    pub fn select(&mut self, bcd: u16) {
        self.waiting.push_back(bcd);
    }

    /// The live digits from the next scan on.
    pub fn set_value(&mut self, value: Value) {
        self.value = value;
    }

    /// Runs the display up to time `until`, and drives its inputs.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) {
        while engine.now() < until {
            self.answer(engine);
            self.offer(engine);
            let stop = self.pulse_ends.map_or(until, |end| end.min(until));
            engine.run_to_change(stop, pins::RC.mask() | pins::SEQUENCING.mask());
        }
    }

    fn answer(&mut self, engine: &mut Engine) {
        let rc = pins::RC.get(engine.outputs());
        if self.rc == 0 {
            self.sending = self.value;
        }
        if std::mem::replace(&mut self.rc, rc) != rc && rc != 0 {
            let digit = self.sending.0[rc.trailing_zeros() as usize];
            engine.schedule(engine.now() + self.response, pins::BUS, digit);
        }
    }

    fn offer(&mut self, engine: &mut Engine) {
        let now = engine.now();
        let listens = engine.outputs() & (pins::RDRT.mask() | pins::SEQUENCING.mask()) == 0;
        if self.pulse_ends.take_if(|end| *end <= now).is_some() {
            engine.schedule(now, pins::SELECT, false);
            // If either rose under the pulse, it may have been ignored, and is sent again.
            if listens {
                self.waiting.pop_front();
            }
        }
        if let (None, true, Some(&bcd)) = (self.pulse_ends, listens, self.waiting.front()) {
            engine.schedule(now + self.response, pins::BUS, bcd);
            engine.schedule(now + self.response + self.clock_period, pins::SELECT, true);
            self.pulse_ends = Some(now + self.response + 5 * self.clock_period);
        }
    }
}
