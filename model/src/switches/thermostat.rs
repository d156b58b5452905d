//! The `thermostat` design.

use std::array;

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::switches::digits::{DASH, segments_of};
use glowcast_spec::switches::thermostat::{NO_SENSOR, POLL_HZ, RECALL_POLLS, SLIDERS, Scale};
use glowcast_spec::switches::{ThermostatParams, clocks_per_bit, pins};

use super::lm75::Lm75;
use super::{Scanner, ScannerInputs};
use crate::serial::UartTransmitter;
use crate::{Model, Modelled};

struct Sensor {
    settling: u32,
    /// The pins at the last three edges, newest first.
    history: [u8; 3],
    steady: u32,
    temperature: u8,
}

impl Sensor {
    fn tick(&mut self, raw: u8) {
        let [first, second, oldest] = self.history;
        self.steady += u32::from(oldest != self.temperature);
        if self.steady == self.settling {
            (self.temperature, self.steady) = (oldest, 0);
        } else if second != oldest {
            self.steady = 0;
        }
        self.history = [raw, first, second];
    }
}

#[derive(Default)]
struct TimeOfDay {
    poll_period: u32,
    since_poll: u32,
    polls: u32,
    /// Whether the hour and the minute button were down at the last two edges, newest first.
    history: [[bool; 2]; 2],
    polled: [bool; 2],
    hours: u8,
    minutes: u8,
    /// Which pair of digits a button last set, and for how many more polls that is of interest.
    recalled: (usize, u8),
}

impl TimeOfDay {
    fn tick(&mut self, buttons: [bool; 2]) {
        let down = self.history[1];
        self.history = [buttons, self.history[0]];
        self.since_poll += 1;
        if self.since_poll < self.poll_period {
            return;
        }
        let [mut next_hour, mut next_minute] = array::from_fn(|i| down[i] && !self.polled[i]);
        (self.since_poll, self.polled) = (0, down);
        self.recalled = match (next_hour, next_minute) {
            (false, false) => (self.recalled.0, self.recalled.1.saturating_sub(1)),
            _ => (usize::from(!next_hour), RECALL_POLLS),
        };
        self.polls += 1;
        if !next_minute && self.polls == 60 * POLL_HZ {
            next_minute = true;
            next_hour |= self.minutes == 59;
        }
        if next_minute {
            (self.minutes, self.polls) = ((self.minutes + 1) % 60, 0);
        }
        self.hours = (self.hours + u8::from(next_hour)) % 24;
    }
}

struct Thermostat {
    params: ThermostatParams,
    scales: [Scale; SLIDERS],
    inputs: Levels,
    scanner: Scanner,
    sensor: Sensor,
    /// If there is one, it takes the place of `sensor`.
    lm75: Option<Lm75>,
    time: TimeOfDay,
    /// Where each slider last made contact.
    positions: [u8; SLIDERS],
    is_on: bool,
    next_report: usize,
    uart: UartTransmitter,
}

impl Modelled for ThermostatParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let settling = self.settling_clocks();
        Thermostat {
            params: *self,
            scales: self.scales(),
            lm75: self.has_lm75().then(|| Lm75::new(self)),
            inputs: 0,
            scanner: Scanner::new(self.scanner()),
            sensor: Sensor { settling, history: [NO_SENSOR; 3], steady: 0, temperature: NO_SENSOR },
            time: TimeOfDay { poll_period: self.clock_hz() / POLL_HZ, ..TimeOfDay::default() },
            positions: self.scales().map(|it| it.default_position),
            is_on: false,
            next_report: SLIDERS,
            uart: UartTransmitter::new(clocks_per_bit(self.clock_hz())),
        }
    }
}

impl Thermostat {
    fn raw_temperature(&self) -> u8 {
        if self.lm75.is_some() { NO_SENSOR } else { pins::TEMPERATURE.get(self.inputs) as u8 }
    }

    fn temperature(&self) -> u8 {
        self.lm75.as_ref().map_or(self.sensor.temperature, |it| it.temperature)
    }

    fn buttons(&self) -> [bool; 2] {
        [pins::SET_HOUR_N, pins::SET_MINUTE_N].map(|pin| !pin.is_high(self.inputs))
    }

    fn scanner_inputs(&self) -> ScannerInputs {
        let decimal = |value: u8| [value / 10, value % 10];
        let degrees = match self.temperature() {
            NO_SENSOR => [DASH; 2],
            halves => decimal(halves / 2),
        };
        let face = [decimal(self.time.hours), decimal(self.time.minutes), degrees];
        let shown = match self.time.recalled {
            _ if !self.params.is_compact() => face.as_flattened(),
            (pair, 1..) => &face[pair],
            _ => &degrees,
        };
        let returns = pins::RETURNS.get(self.inputs) as u8;
        ScannerInputs { segments: segments_of(shown), returns, request: false }
    }

    fn next_control(&self) -> ([u8; SLIDERS], bool) {
        let [day, night, day_starts, night_starts] =
            array::from_fn(|at| self.scales[at].at(self.positions[at]));
        let since_day_started = |half_hours: u8| (half_hours + 48 - day_starts) % 48;
        let now = 2 * self.time.hours + self.time.minutes / 30;
        let wanted =
            if since_day_started(now) < since_day_started(night_starts) { day } else { night };
        let positions = array::from_fn(|slider| match self.scanner.reading(slider) {
            position if (1..=self.params.positions()).contains(&position) => position,
            _ => self.positions[slider],
        });
        let is_on = match (self.temperature(), u8::from(self.is_on)) {
            (NO_SENSOR, _) => false,
            (temperature, lag) if self.params.cools() => temperature + lag > wanted,
            (temperature, lag) => temperature < wanted + lag,
        };
        (positions, is_on)
    }

    fn report(&self) -> Option<u8> {
        let slider = self.next_report;
        (slider < SLIDERS && self.uart.ready())
            .then(|| 64 * slider as u8 + self.scanner.reading(slider))
    }
}

impl Model for Thermostat {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
    }

    fn tick(&mut self) {
        let (inputs, report) = (self.scanner_inputs(), self.report());
        (self.positions, self.is_on) = self.next_control();
        self.uart.tick(report);
        self.next_report =
            if self.scanner.swept() { 0 } else { self.next_report + usize::from(report.is_some()) };
        self.sensor.tick(self.raw_temperature());
        self.lm75.iter_mut().for_each(|it| it.tick(pins::SDA_IN.is_high(self.inputs)));
        self.time.tick(self.buttons());
        self.scanner.tick(inputs);
    }

    fn outputs(&self) -> Levels {
        let load = if self.params.cools() { pins::COOL } else { pins::HEAT };
        let bus = self.lm75.as_ref().map_or(0, |it| it.pins);
        self.scanner.lcd_pins() | load.put(self.is_on) | pins::TX.put(self.uart.line()) | bus
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let raw = self.raw_temperature();
        let is_idle = (self.sensor.history, self.sensor.temperature) == ([raw; 3], raw)
            && self.time.history == [self.buttons(); 2]
            && self.next_control() == (self.positions, self.is_on)
            && self.report().is_none();
        if !is_idle {
            return 0;
        }
        let edges = (limit.min(self.scanner.idle_for(self.scanner_inputs())))
            .min(self.uart.idle_for())
            .min(
                self.lm75
                    .as_ref()
                    .map_or(u64::MAX, |it| it.idle_for(pins::SDA_IN.is_high(self.inputs))),
            )
            .min((self.time.poll_period - 1 - self.time.since_poll).into());
        self.scanner.skip(edges);
        self.uart.skip(edges);
        self.lm75.iter_mut().for_each(|it| it.skip(edges));
        self.time.since_poll += edges as u32;
        edges
    }
}
