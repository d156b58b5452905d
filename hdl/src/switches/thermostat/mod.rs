//! The `thermostat` design: the patent's figure 5.

mod control;
mod inputs;
mod lm75;
mod outputs;
mod time_of_day;

use documented::DocumentedFieldsOpt;
use glowcast_spec::Design;
use glowcast_spec::switches::thermostat::SLIDERS;
use glowcast_spec::switches::{ThermostatParams, pins};
use rust_hdl::prelude::*;

use super::{Conductors, Scanner};
use crate::Gateware;
use crate::parts::{Optional, narrow};
use crate::top::{port, top_level};
use control::{HeatControl, Setting};
use inputs::Sensor;
use lm75::Lm75;
use outputs::{Face, Reporter, Window};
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
    /// The level of the LM75's SDA line. Asynchronous to `clock`.
    pub sda_in: Signal<In, Bit>,
    /// To segments a to g of each digit from the left, and to slider positions 1 to 42.
    pub conductors: Signal<Out, Conductors>,
    /// To the LCD's common electrode.
    pub backplane: Signal<Out, Bit>,
    /// High to heat. Low with no sensor.
    pub heat: Signal<Out, Bit>,
    /// 9600 baud, 8N1: after each sweep, 64 x slider (from 0) + position for each, with 0 for no contact.
    pub tx: Signal<Out, Bit>,
    /// High to cool. Low with no sensor.
    pub cool: Signal<Out, Bit>,
    /// The LM75's clock, at 100 kHz or less.
    pub scl: Signal<Out, Bit>,
    /// Low to pull its SDA line low.
    pub sda_out: Signal<Out, Bit>,
    scanner: Scanner,
    sensor: Optional<Sensor>,
    lm75: Optional<Lm75>,
    sensed: Signal<Local, Bits<7>>,
    time_of_day: TimeOfDay,
    settings: [Setting; SLIDERS],
    control: HeatControl,
    face: Face,
    window: Optional<Window>,
    reporter: Reporter,
}

impl Thermostat {
    /// The thermostat at power-up: at 00:00, with the heat off.
    pub fn new(params: &ThermostatParams) -> Self {
        let scanner = params.scanner();
        Self {
            clock: Signal::default(),
            returns: narrow(scanner.lines()),
            temperature: port(params, pins::TEMPERATURE),
            sda_in: port(params, pins::SDA_IN),
            set_hour_n: Signal::default(),
            set_minute_n: Signal::default(),
            conductors: narrow(scanner.conductors()),
            backplane: Signal::default(),
            heat: port(params, pins::HEAT),
            cool: port(params, pins::COOL),
            scl: port(params, pins::SCL),
            sda_out: port(params, pins::SDA_OUT),
            tx: Signal::default(),
            scanner: Scanner::new(scanner),
            sensor: Optional::new((!params.has_lm75()).then(|| Sensor::new(params))),
            lm75: Optional::new(params.has_lm75().then(|| Lm75::new(params))),
            sensed: Signal::default(),
            time_of_day: TimeOfDay::new(params.clock_hz()),
            settings: std::array::from_fn(|slider| Setting::new(params, slider)),
            control: HeatControl::new(params),
            face: Face::new(),
            window: Optional::new(params.is_compact().then(Window::new)),
            reporter: Reporter::new(params.clock_hz()),
        }
    }
}

impl Logic for Thermostat {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scanner, time_of_day, control, reporter);
        // It has one kind of sensor or the other.
        self.sensed.next = 127.into();
        self.scl.next = false;
        self.sda_out.next = false;
        for i in 0..self.sensor.count() {
            self.sensor[i].clock.next = self.clock.val();
            self.sensor[i].raw.next = self.temperature.val();
            self.sensed.next = self.sensor[i].temperature.val();
        }
        for i in 0..self.lm75.count() {
            self.lm75[i].clock.next = self.clock.val();
            self.lm75[i].sda_in.next = self.sda_in.val();
            self.scl.next = self.lm75[i].scl.val();
            self.sda_out.next = self.lm75[i].sda_out.val();
            self.sensed.next = self.lm75[i].temperature.val();
        }

        self.time_of_day.set_hour_n.next = self.set_hour_n.val();
        self.time_of_day.set_minute_n.next = self.set_minute_n.val();
        self.face.hours.next = self.time_of_day.hours.val();
        self.face.minutes.next = self.time_of_day.minutes.val();
        self.face.temperature.next = self.sensed.val();

        self.scanner.segments.next = self.face.segments.val();
        for i in 0..self.window.count() {
            self.window[i].clock.next = self.clock.val();
            self.window[i].face.next = self.face.segments.val().get_bits::<42>(0);
            self.window[i].polled.next = self.time_of_day.polled.val();
            self.window[i].hour_pressed.next = self.time_of_day.hour_pressed.val();
            self.window[i].minute_pressed.next = self.time_of_day.minute_pressed.val();
            self.scanner.segments.next = self.window[i].segments.val();
        }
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

        self.control.temperature.next = self.sensed.val();
        self.control.hours.next = self.time_of_day.hours.val();
        self.control.minutes.next = self.time_of_day.minutes.val();
        self.control.day_temperature.next = self.settings[0].value.val();
        self.control.night_temperature.next = self.settings[1].value.val();
        self.control.day_starts.next = self.settings[2].value.val();
        self.control.night_starts.next = self.settings[3].value.val();
        self.cool.next = self.control.cool.val();
        self.heat.next = self.control.heat.val();
    }
}

top_level!(Thermostat {
    inputs: { returns: pins::RETURNS, temperature: pins::TEMPERATURE, set_hour_n: pins::SET_HOUR_N, set_minute_n: pins::SET_MINUTE_N, sda_in: pins::SDA_IN }
    outputs: { conductors: pins::CONDUCTORS, backplane: pins::BACKPLANE, heat: pins::HEAT, tx: pins::TX, cool: pins::COOL, scl: pins::SCL, sda_out: pins::SDA_OUT }
});

impl Gateware for ThermostatParams {
    type Top = Thermostat;

    fn block(&self) -> Thermostat {
        Thermostat::new(self)
    }
}
