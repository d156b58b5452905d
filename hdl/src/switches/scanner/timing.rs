//! When the conductors drive the LCD, and when each is strobed.

use glowcast_spec::bits_for;
use glowcast_spec::switches::ScannerParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Ticker, narrow, narrow_dff, parameter};
use crate::switches::Conductors;

/// Alternates T2 and T1, beginning with T2: the patent's enable signals 76 and 78.
#[derive(LogicBlock, Default)]
pub(super) struct IntervalTimer {
    pub clock: Signal<In, Clock>,
    /// In any cycle of T1, ends it as soon as the hold-off has passed.
    pub request: Signal<In, Bit>,
    /// High throughout T2.
    pub sampling: Signal<Out, Bit>,
    /// High in the last cycle of T2.
    pub swept: Signal<Out, Bit>,
    in_t2: PresetDff<Bit>,
    elapsed: DFF<Bits<32>>,
    pending: DFF<Bit>,
    /// The hold-off has passed. A flag, to keep a wide `>=` off the counter's reset.
    rested: DFF<Bit>,
    t1_last: Parameter<32>,
    t2_last: Parameter<32>,
    almost_rested: Parameter<32>,
}

impl IntervalTimer {
    pub fn new(params: &ScannerParams) -> Self {
        let (t1_last, t2_last) = (params.t1_clocks() - 1, params.t2_clocks() - 1);
        Self {
            in_t2: PresetDff::new(true),
            elapsed: narrow_dff(bits_for(t1_last.max(t2_last).into())),
            t1_last: parameter(t1_last),
            t2_last: parameter(t2_last),
            almost_rested: parameter(params.hold_off_clocks() - 2),
            ..Self::default()
        }
    }
}

impl Logic for IntervalTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_t2, elapsed, pending, rested);
        self.sampling.next = self.in_t2.q.val();
        self.swept.next = self.in_t2.q.val() && self.elapsed.q.val() == self.t2_last.val();
        self.pending.d.next = !self.in_t2.q.val() && (self.pending.q.val() || self.request.val());
        self.rested.d.next = !self.in_t2.q.val()
            && (self.rested.q.val() || self.elapsed.q.val() == self.almost_rested.val());
        if self.swept.val()
            || (!self.in_t2.q.val()
                && (self.elapsed.q.val() == self.t1_last.val()
                    || (self.pending.q.val() && self.rested.q.val())))
        {
            self.in_t2.d.next = !self.in_t2.q.val();
            self.elapsed.d.next = 0.into();
        } else {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        }
    }
}

/// The patent's box 54. Slot 0 pulses the backplane, and slot n the nth conductor, so every segment
/// gets one pulse of each sign.
#[derive(LogicBlock, Default)]
pub(super) struct StrobeGenerator {
    pub clock: Signal<In, Clock>,
    pub sampling: Signal<In, Bit>,
    /// The backplane's pulse.
    pub balance: Signal<Out, Bit>,
    pub strobes: Signal<Out, Conductors>,
    /// The count clock: high in the first cycle of each of its periods, from the first strobe on.
    pub pulse: Signal<Out, Bit>,
    /// The last cycle of a slot, when the return lines have settled.
    pub sample: Signal<Out, Bit>,
    strobing: Signal<Local, Bit>,
    width: Ticker,
    slot: DFF<Bits<6>>,
    phase: DFF<Bits<32>>,
    last_slot: Parameter<6>,
    last_phase: Parameter<32>,
}

impl StrobeGenerator {
    pub fn new(params: &ScannerParams) -> Self {
        let last_phase = params.count_clocks() - 1;
        Self {
            strobes: narrow(params.conductors()),
            width: Ticker::new(params.strobe_clocks()),
            slot: narrow_dff(bits_for((params.conductors() + 1).into())),
            phase: narrow_dff(bits_for(last_phase.into())),
            last_slot: parameter(params.conductors()),
            last_phase: parameter(last_phase),
            ..Self::default()
        }
    }
}

impl Logic for StrobeGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, slot, phase);
        clock!(self, clock, width);
        self.width.enable.next = self.slot.q.val() <= self.last_slot.val();
        self.width.restart.next = !self.sampling.val();
        self.sample.next = self.width.tick.val();
        if !self.sampling.val() {
            self.slot.d.next = 0.into();
        } else if self.width.tick.val() {
            self.slot.d.next = self.slot.q.val() + 1;
        }

        self.balance.next = !self.slot.q.val().any();
        self.strobing.next = self.slot.q.val().any() && self.slot.q.val() <= self.last_slot.val();
        self.strobes.next =
            bit_cast::<56, 1>(self.strobing.val().into()) << (self.slot.q.val() - 1);
        self.pulse.next = self.strobing.val() && !self.phase.q.val().any();
        if self.strobing.val() && self.phase.q.val() != self.last_phase.val() {
            self.phase.d.next = self.phase.q.val() + 1;
        } else {
            self.phase.d.next = 0.into();
        }
    }
}
