//! What each return line has to itself.

use glowcast_spec::switches::{AGREEING_SWEEPS, ScannerParams};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, Synchronizer, narrow, narrow_dff, parameter};
use crate::switches::Reading;

/// The patent's gate 60, latch 68 and counter 62: counts until a strobe comes back.
///
/// A line that is stuck high sets the latch before the first strobe, and so reads as no contact.
#[derive(LogicBlock, Default)]
pub(super) struct ReturnLine {
    pub clock: Signal<In, Clock>,
    /// The pin. Asynchronous to `clock`.
    pub raw: Signal<In, Bit>,
    pub sampling: Signal<In, Bit>,
    pub pulse: Signal<In, Bit>,
    pub sample: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    /// Valid at the end of a sweep; 0 if no strobe came back.
    pub count: Signal<Out, Reading>,
    gate: Signal<Local, Bit>,
    synchronizer: Synchronizer,
    latch: DFF<Bit>,
    counter: DFF<Reading>,
}

impl ReturnLine {
    pub fn new(params: &ScannerParams) -> Self {
        let bits = params.reading_bits();
        Self { count: narrow(bits), counter: narrow_dff(bits), ..Self::default() }
    }
}

impl Logic for ReturnLine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, latch, counter);
        clock!(self, clock, synchronizer);
        self.synchronizer.raw.next = self.raw.val();
        self.level.next = self.synchronizer.level.val();
        self.gate.next = self.pulse.val() && !self.latch.q.val();
        self.latch.d.next =
            self.sampling.val() && (self.latch.q.val() || (self.sample.val() && self.level.val()));
        if !self.sampling.val() {
            self.counter.d.next = 0.into();
        } else if self.gate.val() {
            self.counter.d.next = self.counter.q.val() + 1;
        }
        self.count.next = 0.into();
        if self.latch.q.val() {
            self.count.next = self.counter.q.val();
        }
    }
}

/// Passes a count on once enough sweeps in a row have agreed on it.
#[derive(LogicBlock, Default)]
pub(super) struct Debouncer {
    pub clock: Signal<In, Clock>,
    pub swept: Signal<In, Bit>,
    pub count: Signal<In, Reading>,
    pub reading: Signal<Out, Reading>,
    /// No other count is waiting to be confirmed.
    pub settled: Signal<Out, Bit>,
    candidate: DFF<Reading>,
    accepted: DFF<Reading>,
    awaited: DFF<Bits<2>>,
    confirmations: Parameter<2>,
}

impl Debouncer {
    pub fn new(params: &ScannerParams) -> Self {
        let bits = params.reading_bits();
        Self {
            count: narrow(bits),
            reading: narrow(bits),
            candidate: narrow_dff(bits),
            accepted: narrow_dff(bits),
            confirmations: parameter(AGREEING_SWEEPS - 1),
            ..Self::default()
        }
    }
}

impl Logic for Debouncer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, candidate, accepted, awaited);
        if self.swept.val() {
            self.candidate.d.next = self.count.val();
            if self.count.val() != self.candidate.q.val() {
                self.awaited.d.next = self.confirmations.val();
            } else if self.awaited.q.val() > 1 {
                self.awaited.d.next = self.awaited.q.val() - 1;
            } else {
                self.awaited.d.next = 0.into();
                self.accepted.d.next = self.candidate.q.val();
            }
        }
        self.reading.next = self.accepted.q.val();
        self.settled.next = !self.awaited.q.val().any();
    }
}
