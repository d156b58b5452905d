//! Runs the gateware again on recorded inputs, to see inside it.

use glowcast_hdl::watch::{Watch, Wire};
use glowcast_hdl::{Gateware, Top};
use glowcast_spec::time::Picos;

use super::TraceError;
use crate::engine::rtl::Rtl;
use crate::engine::{Clock, Tape};

/// Takes the time and the value of every wire.
type Sink<'a> = dyn FnMut(Picos, &[u64]) -> Result<(), TraceError> + 'a;

pub(super) trait Replay {
    /// Plays the next stretch of the run, and reports each moment at which something may change.
    fn replay(&mut self, tape: &Tape, sink: &mut Sink) -> Result<(), TraceError>;
}

pub(super) struct Shadow<T> {
    rtl: Rtl<T>,
    watch: Watch,
    clock: Clock,
    /// The clock's rises and falls so far. It is low for its whole first period.
    half_periods: u64,
    values: Vec<u64>,
}

impl<T: Top> Shadow<T> {
    pub fn new<D: Gateware<Top = T>>(design: &D) -> Self {
        let rtl = Rtl::new(design);
        let (watch, clock) = (Watch::new(rtl.top()), Clock::new(2 * design.clock_hz()));
        Self { rtl, watch, clock, half_periods: 1, values: Vec::new() }
    }

    pub fn wires(&self) -> &[Wire] {
        self.watch.wires()
    }

    /// Forgets the wires that are not `chosen`, and returns the others.
    pub fn keep(&mut self, chosen: Vec<bool>) -> Vec<Wire> {
        self.watch.keep(chosen);
        self.wires().to_vec()
    }

    fn clock_to(&mut self, time: Picos, sink: &mut Sink) -> Result<(), TraceError> {
        while self.half_periods < self.clock.edges_by(time) {
            self.half_periods += 1;
            self.rtl.set_clock(self.half_periods.is_multiple_of(2));
            self.report(self.clock.time_of(self.half_periods), sink)?;
        }
        Ok(())
    }

    fn report(&mut self, at: Picos, sink: &mut Sink) -> Result<(), TraceError> {
        self.watch.read(self.rtl.top(), &mut self.values);
        sink(at, &self.values)
    }
}

impl<T: Top> Replay for Shadow<T> {
    fn replay(&mut self, tape: &Tape, sink: &mut Sink) -> Result<(), TraceError> {
        for change in &tape.inputs {
            self.clock_to(change.at, sink)?;
            self.rtl.set_inputs(change.levels);
            self.report(change.at, sink)?;
        }
        self.clock_to(tape.end, sink)
    }
}
