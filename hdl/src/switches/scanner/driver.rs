//! The pins of the LCD: the driving half of the patent's box 74.

use glowcast_spec::switches::ScannerParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, Ticker, narrow, narrow_dff, parameter};
use crate::switches::Conductors;

/// Drives a dark segment against the backplane and a clear one with it, and lends the pins to the
/// strobes while sampling.
///
/// The wave stands still during a sweep, and `segments` is taken only between whole periods. So
/// each segment's two half-waves are always equal, and no DC is left on it.
#[derive(LogicBlock, Default)]
pub(super) struct LcdDriver {
    pub clock: Signal<In, Clock>,
    pub segments: Signal<In, Conductors>,
    pub sampling: Signal<In, Bit>,
    pub balance: Signal<In, Bit>,
    pub strobes: Signal<In, Conductors>,
    pub conductors: Signal<Out, Conductors>,
    pub backplane: Signal<Out, Bit>,
    half_wave: Ticker,
    inverted: DFF<Bit>,
    shown: DFF<Conductors>,
    conductor_pins: DFF<Conductors>,
    backplane_pin: DFF<Bit>,
    all: Parameter<56>,
}

impl LcdDriver {
    pub fn new(params: &ScannerParams) -> Self {
        let wires = params.conductors();
        Self {
            segments: narrow(wires),
            strobes: narrow(wires),
            conductors: narrow(wires),
            half_wave: Ticker::new(params.half_wave_clocks()),
            shown: narrow_dff(wires),
            conductor_pins: narrow_dff(wires),
            all: parameter((1u64 << wires) - 1),
            ..Self::default()
        }
    }
}

impl Logic for LcdDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, inverted, shown, conductor_pins, backplane_pin);
        clock!(self, clock, half_wave);
        self.half_wave.enable.next = !self.sampling.val();
        self.half_wave.restart.next = false;
        if self.half_wave.tick.val() {
            self.inverted.d.next = !self.inverted.q.val();
            if self.inverted.q.val() {
                self.shown.d.next = self.segments.val();
            }
        }

        if self.sampling.val() {
            self.conductor_pins.d.next = self.strobes.val();
            self.backplane_pin.d.next = self.balance.val();
        } else if self.inverted.q.val() {
            self.conductor_pins.d.next = self.shown.q.val() ^ self.all.val();
            self.backplane_pin.d.next = true;
        } else {
            self.conductor_pins.d.next = self.shown.q.val();
            self.backplane_pin.d.next = false;
        }
        self.conductors.next = self.conductor_pins.q.val();
        self.backplane.next = self.backplane_pin.q.val();
    }
}
