//! The `thermostat` design: the patent's figure 5.

mod control;
mod inputs;
mod outputs;
mod time_of_day;

use documented::DocumentedFieldsOpt;
use glowcast_spec::Design;
use glowcast_spec::switches::thermostat::SLIDERS;
use glowcast_spec::switches::{ThermostatParams, pins};
use rust_hdl::prelude::*;

use super::{Conductors, Scanner};
use crate::Gateware;
use crate::parts::narrow;
use crate::top::top_level;
use control::{HeatControl, Setting};
use inputs::Sensor;
use outputs::{Face, Reporter};
use time_of_day::TimeOfDay;

/// Shows the time and the temperature, and switches a heater by four sliders on the LCD's own lines.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Thermostat {
    /// The oscillator, which also keeps the time.
    pub clock: Signal<In, Clock>,
    /// From the sliders, pulled low: day temperature, night temperature, start of day, start of night. Asynchronous to `clock`.
    pub returns: Signal<In, Bits<8>>,
    /// In half degrees Celsius; all high for no sensor. Taken once it has held still for 250 us. Asynchronous to `clock`.
    pub temperature: Signal<In, Bits<7>>,
    /// A button to ground that steps the hours. Asynchronous to `clock`.
    pub set_hour_n: Signal<In, Bit>,
    /// A button to ground that steps the minutes, and starts the minute afresh. Asynchronous to `clock`.
    pub set_minute_n: Signal<In, Bit>,
    /// To segments a to g of each digit from the left, and to slider positions 1 to 42.
    pub conductors: Signal<Out, Conductors>,
    /// To the LCD's common electrode.
    pub backplane: Signal<Out, Bit>,
    /// High to heat. Low with no sensor.
    pub heat: Signal<Out, Bit>,
    /// 9600 baud, 8N1: after each sweep, 64 x slider (from 0) + position for each, with 0 for no contact.
    pub tx: Signal<Out, Bit>,
    scanner: Scanner,
    sensor: Sensor,
    time_of_day: TimeOfDay,
    settings: [Setting; SLIDERS],
    control: HeatControl,
    face: Face,
    reporter: Reporter,
}

impl Thermostat {
    /// The thermostat at power-up: at 00:00, with the heat off.
    pub fn new(params: &ThermostatParams) -> Self {
        let scanner = params.scanner();
        Self {
            clock: Signal::default(),
            returns: narrow(scanner.lines()),
            temperature: Signal::default(),
            set_hour_n: Signal::default(),
            set_minute_n: Signal::default(),
            conductors: narrow(scanner.conductors()),
            backplane: Signal::default(),
            heat: Signal::default(),
            tx: Signal::default(),
            scanner: Scanner::new(scanner),
            sensor: Sensor::new(params),
            time_of_day: TimeOfDay::new(params.clock_hz()),
            settings: std::array::from_fn(Setting::new),
            control: HeatControl::default(),
            face: Face::new(scanner.conductors()),
            reporter: Reporter::new(params.clock_hz()),
        }
    }
}

impl Logic for Thermostat {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scanner, sensor, time_of_day, control, reporter);
        self.sensor.raw.next = self.temperature.val();
        self.time_of_day.set_hour_n.next = self.set_hour_n.val();
        self.time_of_day.set_minute_n.next = self.set_minute_n.val();
        self.face.hours.next = self.time_of_day.hours.val();
        self.face.minutes.next = self.time_of_day.minutes.val();
        self.face.temperature.next = self.sensor.temperature.val();

        self.scanner.segments.next = self.face.segments.val();
        self.scanner.returns.next = self.returns.val();
        self.scanner.request.next = false;
        self.conductors.next = self.scanner.conductors.val();
        self.backplane.next = self.scanner.backplane.val();
        for i in 0..4 {
            self.settings[i].clock.next = self.clock.val();
            self.settings[i].position.next = self.scanner.readings[i].val().get_bits::<6>(0);
            self.reporter.positions[i].next = self.scanner.readings[i].val().get_bits::<6>(0);
        }
        self.reporter.swept.next = self.scanner.swept.val();
        self.tx.next = self.reporter.tx.val();

        self.control.temperature.next = self.sensor.temperature.val();
        self.control.hours.next = self.time_of_day.hours.val();
        self.control.minutes.next = self.time_of_day.minutes.val();
        self.control.day_temperature.next = self.settings[0].value.val();
        self.control.night_temperature.next = self.settings[1].value.val();
        self.control.day_starts.next = self.settings[2].value.val();
        self.control.night_starts.next = self.settings[3].value.val();
        self.heat.next = self.control.heat.val();
    }
}

top_level!(Thermostat {
    inputs: { returns: pins::RETURNS, temperature: pins::TEMPERATURE, set_hour_n: pins::SET_HOUR_N, set_minute_n: pins::SET_MINUTE_N }
    outputs: { conductors: pins::CONDUCTORS, backplane: pins::BACKPLANE, heat: pins::HEAT, tx: pins::TX }
});

impl Gateware for ThermostatParams {
    type Top = Thermostat;

    fn block(&self) -> Thermostat {
        Thermostat::new(self)
    }
}
