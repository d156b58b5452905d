//! From the sliders and the temperature to the heat.

use glowcast_spec::switches::ThermostatParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// What a slider stands for. With no contact it keeps its value, so a worn wiper changes nothing.
#[derive(LogicBlock, Default)]
pub(super) struct Setting {
    pub clock: Signal<In, Clock>,
    pub position: Signal<In, Bits<6>>,
    pub value: Signal<Out, Bits<6>>,
    kept: PresetDff<Bits<6>>,
    doubles: Parameter<1>,
    offset: Parameter<6>,
    last: Parameter<6>,
}

impl Setting {
    pub fn new(params: &ThermostatParams, slider: usize) -> Self {
        let scale = params.scales()[slider];
        Self {
            kept: PresetDff::new(scale.at(scale.default_position).to_bits()),
            doubles: parameter(scale.step == 2),
            offset: parameter(scale.offset),
            last: parameter(params.positions()),
            ..Self::default()
        }
    }
}

impl Logic for Setting {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept);
        if self.position.val().any() && self.position.val() <= self.last.val() {
            self.kept.d.next = (self.position.val() << self.doubles.val()) + self.offset.val();
        }
        self.value.next = self.kept.q.val();
    }
}

/// Heats from half a degree below the period's setting to half a degree above it, or cools the
/// other way round. With no sensor it does neither.
#[derive(LogicBlock, Default)]
pub(super) struct HeatControl {
    pub clock: Signal<In, Clock>,
    pub temperature: Signal<In, Bits<7>>,
    pub hours: Signal<In, Bits<5>>,
    pub minutes: Signal<In, Bits<6>>,
    pub day_temperature: Signal<In, Bits<6>>,
    pub night_temperature: Signal<In, Bits<6>>,
    pub day_starts: Signal<In, Bits<6>>,
    pub night_starts: Signal<In, Bits<6>>,
    pub heat: Signal<Out, Bit>,
    pub cool: Signal<Out, Bit>,
    half_hours: Signal<Local, Bits<6>>,
    is_day: Signal<Local, Bit>,
    wanted: Signal<Local, Bits<7>>,
    heating: DFF<Bit>,
    cooling: DFF<Bit>,
    cools: Parameter<1>,
}

impl HeatControl {
    pub fn new(params: &ThermostatParams) -> Self {
        Self { cools: parameter(params.cools()), ..Self::default() }
    }
}

impl Logic for HeatControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, heating, cooling);
        self.half_hours.next = (bit_cast::<6, 5>(self.hours.val()) << 1)
            | bit_cast::<6, 1>((self.minutes.val() >= 30).into());
        if self.day_starts.val() <= self.night_starts.val() {
            self.is_day.next = self.half_hours.val() >= self.day_starts.val()
                && self.half_hours.val() < self.night_starts.val();
        } else {
            self.is_day.next = self.half_hours.val() >= self.day_starts.val()
                || self.half_hours.val() < self.night_starts.val();
        }
        if self.is_day.val() {
            self.wanted.next = bit_cast::<7, 6>(self.day_temperature.val());
        } else {
            self.wanted.next = bit_cast::<7, 6>(self.night_temperature.val());
        }
        if self.temperature.val() != self.wanted.val() {
            self.heating.d.next =
                !self.cools.val().any() && self.temperature.val() < self.wanted.val();
            self.cooling.d.next = self.cools.val().any()
                && self.temperature.val() > self.wanted.val()
                && !self.temperature.val().all();
        }
        self.cool.next = self.cooling.q.val();
        self.heat.next = self.heating.q.val();
    }
}
