//! The `thermostat` design.

use std::array;

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::switches::digits::{DASH, segments_of};
use glowcast_spec::switches::thermostat::{
    DEFAULT_POSITIONS, NO_SENSOR, POLL_HZ, SLIDERS, TEMPERATURE_OFFSET, TIME_OFFSET,
};
use glowcast_spec::switches::{ThermostatParams, clocks_per_bit, pins};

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
    inputs: Levels,
    scanner: Scanner,
    sensor: Sensor,
    time: TimeOfDay,
    /// Where each slider last made contact.
    positions: [u8; SLIDERS],
    heat: bool,
    next_report: usize,
    uart: UartTransmitter,
}

impl Modelled for ThermostatParams {
    fn model(&self) -> impl Model + use<> {
        let settling = self.settling_clocks();
        Thermostat {
            inputs: 0,
            scanner: Scanner::new(self.scanner()),
            sensor: Sensor { settling, history: [NO_SENSOR; 3], steady: 0, temperature: NO_SENSOR },
            time: TimeOfDay { poll_period: self.clock_hz() / POLL_HZ, ..TimeOfDay::default() },
            positions: DEFAULT_POSITIONS,
            heat: false,
            next_report: SLIDERS,
            uart: UartTransmitter::new(clocks_per_bit(self.clock_hz())),
        }
    }
}

impl Thermostat {
    fn raw_temperature(&self) -> u8 {
        pins::TEMPERATURE.get(self.inputs) as u8
    }

    fn buttons(&self) -> [bool; 2] {
        [pins::SET_HOUR_N, pins::SET_MINUTE_N].map(|pin| !pin.is_high(self.inputs))
    }

    fn scanner_inputs(&self) -> ScannerInputs {
        let decimal = |value: u8| [value / 10, value % 10];
        let degrees = match self.sensor.temperature {
            NO_SENSOR => [DASH; 2],
            halves => decimal(halves / 2),
        };
        let face = [decimal(self.time.hours), decimal(self.time.minutes), degrees];
        let returns = pins::RETURNS.get(self.inputs) as u8;
        ScannerInputs { segments: segments_of(face.as_flattened()), returns, request: false }
    }

    fn next_control(&self) -> ([u8; SLIDERS], bool) {
        let [day, night, day_starts, night_starts] = self.positions;
        let since_day_started = |half_hours: u8| (half_hours + 48 - day_starts - TIME_OFFSET) % 48;
        let now = 2 * self.time.hours + self.time.minutes / 30;
        let is_day = since_day_started(now) < since_day_started(night_starts + TIME_OFFSET);
        let wanted = TEMPERATURE_OFFSET + if is_day { day } else { night };
        let positions = array::from_fn(|slider| match self.scanner.reading(slider) {
            0 => self.positions[slider],
            position => position,
        });
        (positions, self.sensor.temperature < wanted + u8::from(self.heat))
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
        (self.positions, self.heat) = self.next_control();
        self.uart.tick(report);
        self.next_report =
            if self.scanner.swept() { 0 } else { self.next_report + usize::from(report.is_some()) };
        self.sensor.tick(self.raw_temperature());
        self.time.tick(self.buttons());
        self.scanner.tick(inputs);
    }

    fn outputs(&self) -> Levels {
        self.scanner.lcd_pins() | pins::HEAT.put(self.heat) | pins::TX.put(self.uart.line())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let raw = self.raw_temperature();
        let is_idle = (self.sensor.history, self.sensor.temperature) == ([raw; 3], raw)
            && self.time.history == [self.buttons(); 2]
            && self.next_control() == (self.positions, self.heat)
            && self.report().is_none();
        if !is_idle {
            return 0;
        }
        let edges = (limit.min(self.scanner.idle_for(self.scanner_inputs())))
            .min(self.uart.idle_for())
            .min((self.time.poll_period - 1 - self.time.since_poll).into());
        self.scanner.skip(edges);
        self.uart.skip(edges);
        self.time.since_poll += edges as u32;
        edges
    }
}
