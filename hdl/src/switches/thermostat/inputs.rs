//! The thermostat's own inputs.

use glowcast_spec::switches::ThermostatParams;
use glowcast_spec::switches::thermostat::NO_SENSOR;
use rust_hdl::prelude::*;

use crate::parts::{PresetDff, Synchronizer, Ticker};

/// Takes the temperature once all of its bits have held still.
#[derive(LogicBlock, Default)]
pub(super) struct Sensor {
    pub clock: Signal<In, Clock>,
    /// Asynchronous to `clock`.
    pub raw: Signal<In, Bits<7>>,
    pub temperature: Signal<Out, Bits<7>>,
    first: PresetDff<Bits<7>>,
    second: PresetDff<Bits<7>>,
    candidate: PresetDff<Bits<7>>,
    accepted: PresetDff<Bits<7>>,
    steady: Ticker,
}

impl Sensor {
    pub fn new(params: &ThermostatParams) -> Self {
        let absent = || PresetDff::new(NO_SENSOR.to_bits());
        Self {
            first: absent(),
            second: absent(),
            candidate: absent(),
            accepted: absent(),
            steady: Ticker::new(params.settling_clocks()),
            ..Self::default()
        }
    }
}

impl Logic for Sensor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second, candidate, accepted);
        clock!(self, clock, steady);
        self.first.d.next = self.raw.val();
        self.second.d.next = self.first.q.val();
        self.candidate.d.next = self.second.q.val();
        self.steady.enable.next = self.candidate.q.val() != self.accepted.q.val();
        self.steady.restart.next = self.candidate.q.val() != self.second.q.val();
        if self.steady.tick.val() {
            self.accepted.d.next = self.candidate.q.val();
        }
        self.temperature.next = self.accepted.q.val();
    }
}

/// Pulses once for each press. Polls are further apart than a bounce is long.
#[derive(LogicBlock, Default)]
pub(super) struct Button {
    pub clock: Signal<In, Clock>,
    /// Asynchronous to `clock`.
    pub raw_n: Signal<In, Bit>,
    pub poll: Signal<In, Bit>,
    pub pressed: Signal<Out, Bit>,
    synchronizer: Synchronizer,
    was_down: DFF<Bit>,
}

impl Button {
    pub fn new() -> Self {
        Self { synchronizer: Synchronizer::new(true), ..Self::default() }
    }
}

impl Logic for Button {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_down);
        clock!(self, clock, synchronizer);
        self.synchronizer.raw.next = self.raw_n.val();
        self.pressed.next =
            self.poll.val() && !self.synchronizer.level.val() && !self.was_down.q.val();
        if self.poll.val() {
            self.was_down.d.next = !self.synchronizer.level.val();
        }
    }
}
