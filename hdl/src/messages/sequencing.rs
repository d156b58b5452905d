//! Steps through the units of a long message.

use glowcast_spec::bits_for;
use glowcast_spec::messages::Timing;
use rust_hdl::prelude::*;

use crate::parts::{PresetDff, narrow, narrow_dff};

/// The bits that count the scans of the slowest unit.
pub(crate) fn scan_bits(timing: &Timing) -> u32 {
    bits_for(timing.unit_scans_at(*Timing::RATES.start()).into())
}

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
    /// One less than the scans of a unit. It may change at any time.
    pub last_scan: Signal<In, Bits<32>>,
    pub step: Signal<Out, Bit>,
    pub sequencing: Signal<Out, Bit>,
    running: DFF<Bit>,
    /// A selection has yet to start its sequence. Without this, a comma in unit 127 would start
    /// one sequence after another.
    armed: PresetDff<Bit>,
    scans: DFF<Bits<32>>,
    counts: Signal<Local, Bit>,
    time_is_up: Signal<Local, Bit>,
    starts: Signal<Local, Bit>,
    stops: Signal<Local, Bit>,
}

impl Activation {
    pub fn new(timing: &Timing) -> Self {
        let (last_scan, scans) = (narrow(scan_bits(timing)), narrow_dff(scan_bits(timing)));
        Self { armed: PresetDff::new(true), last_scan, scans, ..Self::default() }
    }
}

impl Logic for Activation {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, armed, scans);
        // A comma counts for nothing if another message has been selected during its scan.
        self.starts.next =
            self.comma.val() && self.armed.q.val() && self.is_current.val() && !self.load.val();
        self.armed.d.next = self.load.val() || (self.armed.q.val() && !self.starts.val());

        self.counts.next = self.starts.val() || (self.running.q.val() && self.scan_ends.val());
        self.time_is_up.next = self.counts.val() && self.scans.q.val() >= self.last_scan.val();
        if self.time_is_up.val() {
            self.scans.d.next = 0.into();
        } else if self.counts.val() {
            self.scans.d.next = self.scans.q.val() + 1;
        }
        self.stops.next = self.time_is_up.val() && (self.period.val() || self.is_last.val());
        self.step.next = self.time_is_up.val() && !self.stops.val();
        self.running.d.next = self.starts.val() || (self.running.q.val() && !self.stops.val());
        self.sequencing.next = self.running.q.val();
    }
}
