//! Runs the gateware again on recorded inputs, to see inside it.

use glowcast_backend::simulation::{Handle, Options, Wire};
use glowcast_hdl::Gateware;
use glowcast_spec::time::Picos;

use super::TraceError;
use crate::engine::rtl::Rtl;
use crate::engine::{Circuit, Clock, EngineError, Tape};

/// Takes the time and the value of every wire.
type Sink<'a> = dyn FnMut(Picos, &[u64]) -> Result<(), TraceError> + 'a;

/// Every signal of a design. Listing them does not need it compiled.
pub(super) fn wires_of<D: Gateware>(design: &D) -> Result<Vec<Wire>, EngineError> {
    let rtl = Rtl::new(design, Options::default().inner_signals().stepped())?;
    Ok(rtl.simulator().wires().to_vec())
}

pub(super) struct Shadow {
    rtl: Rtl,
    traced: Vec<Handle>,
    clock: Clock,
    /// The clock's rises and falls so far. It is low for its whole first period.
    half_periods: u64,
    values: Vec<u64>,
}

impl Shadow {
    pub fn new<D: Gateware>(design: &D, wires: &[Wire]) -> Result<Self, EngineError> {
        let rtl = Rtl::new(design, Options::default().inner_signals())?;
        let traced = wires.iter().map(|wire| rtl.simulator().handle(&wire.path.join(".")));
        let (traced, clock) =
            (traced.collect::<Result<_, _>>()?, Clock::new(2 * design.clock_hz()));
        Ok(Self { rtl, traced, clock, half_periods: 1, values: Vec::new() })
    }

    /// Plays the next stretch of the run, and reports each moment at which something may change.
    pub fn replay(&mut self, tape: &Tape, sink: &mut Sink) -> Result<(), TraceError> {
        for change in &tape.inputs {
            self.clock_to(change.at, sink)?;
            self.rtl.drive(change.levels);
            self.report(change.at, sink)?;
        }
        self.clock_to(tape.end, sink)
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
        self.values.clear();
        self.values.extend(self.traced.iter().map(|&wire| self.rtl.simulator().read(wire) as u64));
        sink(at, &self.values)
    }
}
