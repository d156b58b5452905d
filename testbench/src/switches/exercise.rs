//! Random stimulus for the scanner's designs.

use glowcast_spec::Design;
use glowcast_spec::switches::thermostat::{NO_SENSOR, SLIDERS};
use glowcast_spec::switches::{Key, KeypadParams, ScannerParams, ThermostatParams, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND};
use rand::RngExt;

use super::{Lm75, Switches, Wiper, set_time};
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};

const EXERCISE_CYCLES: u64 = 135_000;

/// On a slow clock a run gets through many sweeps, and is worth making longer.
fn is_slow(scanner: &ScannerParams) -> bool {
    scanner.clock_hz() < 100_000
}

fn soak_cycles(scanner: &ScannerParams) -> u64 {
    if is_slow(scanner) { 10_000_000 } else { 2_500_000 }
}

/// A run of so many cycles, with switches on the pins.
struct Bench<'a> {
    scanner: &'a ScannerParams,
    engine: &'a mut Engine,
    random: &'a mut Random,
    switches: Switches,
    sensor: Option<Lm75>,
    end: Picos,
}

impl<'a> Bench<'a> {
    fn new(
        scanner: &'a ScannerParams,
        engine: &'a mut Engine,
        random: &'a mut Random,
        cycles: u64,
    ) -> Self {
        let switches = Switches::new(pins::CONDUCTORS, pins::RETURNS, random.random());
        let end = cycles * (SECOND / u64::from(scanner.clock_hz()));
        Self { scanner, engine, random, switches, sensor: None, end }
    }

    /// Adds the thermostat's sensor, if it reads one.
    fn with_sensor_of(self, design: &ThermostatParams) -> Self {
        Self { sensor: design.has_lm75().then(|| Lm75::new(None)), ..self }
    }

    fn goes_on(&self) -> bool {
        self.engine.now() < self.end
    }

    fn run_to(&mut self, until: Picos) {
        let run = self.switches.run_with(self.engine, until.min(self.end), self.sensor.as_mut());
        run.expect("diodes leave nothing to short, and the sensor accepts what the model does");
        self.engine.drain();
    }

    /// Waits for up to `longest`, or less where the run is too short for many such waits.
    fn pause(&mut self, longest: Picos) {
        let span = self.random.random_range(1..=longest.min(self.end / 40));
        self.run_to(self.engine.now() + span);
    }

    /// Puts every slider on a conductor, and leaves it there until it has been read.
    fn place_sliders(&mut self) -> Picos {
        for line in 0..self.scanner.lines() as usize {
            let position = self.random.random_range(1..=self.scanner.conductors() as u8);
            self.switches.place(self.engine.now(), line, Wiper::On(position));
        }
        10 * MILLISECOND + 3 * u64::from(self.scanner.timing().t2_us) * MICROSECOND
    }

    fn slide(&mut self) {
        let position = self.random.random_range(1..=self.scanner.conductors() as u8);
        let wipers =
            [Wiper::Open, Wiper::Bridging(position), Wiper::On(position), Wiper::On(position)];
        let (line, kind) =
            (self.random.random_range(0..self.scanner.lines()), self.random.random_range(0..4));
        self.switches.slide(self.engine.now(), line as usize, wipers[kind as usize]);
    }

    /// Noise on the return lines, which no switch could make. The switches take over when they next change a line.
    fn interfere(&mut self) {
        let noise = self.random.random_range(0..1u32 << self.scanner.lines());
        self.engine.schedule(self.engine.now(), pins::RETURNS, noise);
    }

    fn scanner(mut self) {
        let read = self.place_sliders();
        while self.goes_on() {
            let now = self.engine.now();
            let segments = self.random.random_range(0..1u64 << self.scanner.conductors());
            let line = self.random.random_range(0..1u32 << self.scanner.line_bits());
            self.engine.schedule(now, pins::SEGMENTS, segments);
            self.engine.schedule(now, pins::LINE, line);
            self.engine.schedule(now, pins::REQUEST, self.random.random_ratio(1, 8));
            match self.random.random_range(0..16) {
                0..3 if now > read => self.slide(),
                3 if now > read => self.interfere(),
                _ => {}
            }
            self.pause(60 * MILLISECOND);
        }
    }

    fn keypad(mut self) {
        let keys: Vec<_> = Key::all().collect();
        // The first press is clean, so that even a short run sees it reported.
        self.switches.bounce = 0;
        while self.goes_on() {
            let (now, hold) = (self.engine.now(), self.random.random_range(12..60) * MILLISECOND);
            let fingers = if now > 0 && self.random.random_ratio(1, 2) { 3 } else { 1 };
            for finger in 0..fingers {
                let key = keys[self.random.random_range(0..keys.len() as u32) as usize];
                self.switches.press(now + finger * hold / 3, key, hold);
            }
            self.switches.bounce = self.random.random_range(0..=10 * MILLISECOND);
            self.run_to(now + hold + 20 * MILLISECOND);
            match self.random.random_range(0..12) {
                0 => self.interfere(),
                1 => self.pause(300 * MILLISECOND),
                // A contact where there is no key.
                2 => {
                    self.slide();
                    self.pause(100 * MILLISECOND);
                    (0..4)
                        .for_each(|line| self.switches.place(self.engine.now(), line, Wiper::Open));
                }
                _ => {}
            }
            self.pause(30 * MILLISECOND);
        }
    }

    /// An LM75 also gets what is off the scale, and now and then a fault on its data line.
    fn set_temperature(&mut self, halves: u8) {
        let now = self.engine.now();
        let Some(sensor) = &mut self.sensor else {
            return self.engine.schedule(now, pins::TEMPERATURE, halves);
        };
        let beyond = self.random.random_ratio(1, 8).then(|| self.random.random_range(-110..250));
        sensor.celsius =
            (halves != NO_SENSOR).then(|| f64::from(beyond.unwrap_or(halves.into())) / 2.0);
        if self.random.random_ratio(1, 3) {
            self.engine.schedule(now, pins::SDA_IN, self.random.random::<bool>());
        }
    }

    /// Keeps the temperature between the two settings, so that the output shows whether it is day.
    fn change_over(&mut self, design: &ThermostatParams) {
        let [day, night, ..] = design.scales().map(|scale| scale.at(scale.default_position));
        let halves = day.midpoint(night);
        match &mut self.sensor {
            Some(sensor) => sensor.celsius = Some(f64::from(halves) / 2.0),
            None => self.engine.schedule(0, pins::TEMPERATURE, halves),
        }
        // To 06:29, 21:59 and 23:59, and on until the minute has turned.
        for (hours, minutes) in [(6, 29), (15, 29), (1, 59)] {
            let set = set_time(self.engine, hours, minutes);
            self.run_to(set + 61 * SECOND);
        }
        // Round the clock by hours, some minutes later each time, with new times on the sliders.
        for _ in 0..150 {
            for slider in 2..SLIDERS {
                let position = self.random.random_range(1..=design.positions());
                self.switches.place(self.engine.now(), slider, Wiper::On(position));
            }
            let set = set_time(self.engine, 24, self.random.random_range(0..30));
            self.run_to(set + SECOND / 40);
        }
    }

    fn thermostat(mut self, design: &ThermostatParams) {
        let read = self.place_sliders();
        let mut temperature: u8 = 10;
        while self.goes_on() {
            let now = self.engine.now();
            self.set_temperature(temperature);
            temperature = match self.random.random_range(0..16) {
                0 => NO_SENSOR,
                1 => self.random.random_range(0..NO_SENSOR),
                2..6 => self.random.random_range(18..64),
                6..11 => temperature.saturating_sub(1),
                _ => NO_SENSOR.min(temperature + 1),
            };
            // Now and then there is a rest, in which two digits go back to the temperature.
            if !design.is_compact() || now / SECOND % 8 < 3 {
                for button in [pins::SET_HOUR_N, pins::SET_MINUTE_N] {
                    self.engine.schedule(now, button, self.random.random::<bool>());
                }
            }
            match self.random.random_range(0..8 * SLIDERS) {
                0..4 if now > read => self.slide(),
                4 if now > read => self.interfere(),
                5..9 => {
                    self.pause(400 * MICROSECOND);
                    continue;
                }
                _ => {}
            }
            self.pause(30 * MILLISECOND);
        }
    }
}

impl Exercised for ScannerParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        Bench::new(self, engine, random, EXERCISE_CYCLES).scanner();
    }

    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        Bench::new(self, engine, random, soak_cycles(self)).scanner();
    }
}

impl Exercised for KeypadParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        Bench::new(self.scanner(), engine, random, EXERCISE_CYCLES + 10_000).keypad();
    }

    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        Bench::new(self.scanner(), engine, random, soak_cycles(self.scanner())).keypad();
    }
}

impl Exercised for ThermostatParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        Bench::new(self.scanner(), engine, random, EXERCISE_CYCLES)
            .with_sensor_of(self)
            .thermostat(self);
    }

    /// On a slow clock, the start of the day and midnight also pass by themselves.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let cycles = soak_cycles(self.scanner());
        let mut bench = Bench::new(self.scanner(), engine, random, cycles).with_sensor_of(self);
        if is_slow(self.scanner()) {
            bench.change_over(self);
        }
        bench.thermostat(self);
    }
}
