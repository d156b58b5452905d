//! Steps through the units of a long message.

use glowcast_spec::messages::Timing;
use rust_hdl::prelude::*;

use crate::parts::{PresetDff, Ticker};

/// The patent's sensing circuit 48: reads the mark of character 16.
#[derive(LogicBlock, Default)]
pub(super) struct MarkSensor {
    /// The last cycle of character 16.
    pub scan_ends: Signal<In, Bit>,
    pub punctuation: Signal<In, Bits<2>>,
    pub comma: Signal<Out, Bit>,
    pub period: Signal<Out, Bit>,
}

impl Logic for MarkSensor {
    #[hdl_gen]
    fn update(&mut self) {
        self.period.next = self.scan_ends.val() && self.punctuation.val() == 1;
        self.comma.next = self.scan_ends.val() && self.punctuation.val() == 2;
    }
}

/// The patent's activation circuit 50, with its unit clock 52. That clock counts scans, so every
/// unit is shown for exactly as long as the others.
#[derive(LogicBlock, Default)]
pub(super) struct Activation {
    pub clock: Signal<In, Clock>,
    pub scan_ends: Signal<In, Bit>,
    pub comma: Signal<In, Bit>,
    pub period: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub is_current: Signal<In, Bit>,
    pub is_last: Signal<In, Bit>,
    pub step: Signal<Out, Bit>,
    pub sequencing: Signal<Out, Bit>,
    running: DFF<Bit>,
    /// A selection has yet to start its sequence. Without this, a comma in unit 127 would start
    /// one sequence after another.
    armed: PresetDff<Bit>,
    unit_clock: Ticker,
    starts: Signal<Local, Bit>,
    stops: Signal<Local, Bit>,
}

impl Activation {
    pub fn new(timing: &Timing) -> Self {
        let unit_clock = Ticker::new(timing.unit_scans());
        Self { armed: PresetDff::new(true), unit_clock, ..Self::default() }
    }
}

impl Logic for Activation {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, armed);
        clock!(self, clock, unit_clock);
        // A comma counts for nothing if another message has been selected during its scan.
        self.starts.next =
            self.comma.val() && self.armed.q.val() && self.is_current.val() && !self.load.val();
        self.armed.d.next = self.load.val() || (self.armed.q.val() && !self.starts.val());

        self.unit_clock.restart.next = false;
        self.unit_clock.enable.next =
            self.starts.val() || (self.running.q.val() && self.scan_ends.val());
        self.stops.next = self.unit_clock.tick.val() && (self.period.val() || self.is_last.val());
        self.step.next = self.unit_clock.tick.val() && !self.stops.val();
        self.running.d.next = self.starts.val() || (self.running.q.val() && !self.stops.val());
        self.sequencing.next = self.running.q.val();
    }
}
