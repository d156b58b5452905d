//! Keeps the carrier's beat through missing flashes and noise.

use glowcast_spec::receiver::tuning::{CENTER_PERIOD, HOLD, LONGEST_PERIOD, SHORTEST_PERIOD};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Beats once in each period of the carrier.
///
/// An edge is held back for most of the shortest period. So when the next beat falls due by the last
/// period, it is already known whether an edge is on its way. If none is, the beat is made up.
/// An edge with another close before or after it is dropped.
#[derive(LogicBlock, Default)]
pub(super) struct Flywheel {
    pub clock: Signal<In, Clock>,
    /// High for one cycle as each flash starts.
    pub trigger: Signal<In, Bit>,
    /// For one cycle. Whatever `trigger` does, beats are at least the hold apart.
    pub beat: Signal<Out, Bit>,
    /// For one cycle: this beat, like the last, comes from an edge.
    pub steady: Signal<Out, Bit>,
    /// For one cycle: this beat is made up.
    pub missing: Signal<Out, Bit>,
    /// For one cycle: `trigger` came too soon for a carrier.
    pub crowded: Signal<Out, Bit>,
    /// Cycles since `trigger`, up to the shortest period.
    quiet: DFF<Bits<8>>,
    held: DFF<Bit>,
    /// Cycles since the last beat.
    age: DFF<Bits<10>>,
    /// The age at which the next is due.
    due: PresetDff<Bits<10>>,
    /// Which of the last four beats came from an edge. The latest is bit 0.
    history: DFF<Bits<4>>,
    released: Signal<Local, Bit>,
    made_up: Signal<Local, Bit>,
    both_periods: Signal<Local, Bits<11>>,
    last_held: Parameter<8>,
    shortest: Parameter<8>,
    longest: Parameter<11>,
}

impl Flywheel {
    pub fn new() -> Self {
        Self {
            due: PresetDff::new((CENTER_PERIOD - 1).to_bits()),
            last_held: parameter(HOLD - 1),
            shortest: parameter(SHORTEST_PERIOD),
            longest: parameter(LONGEST_PERIOD),
            ..Self::default()
        }
    }
}

impl Logic for Flywheel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, quiet, held, age, due, history);
        self.released.next = self.held.q.val() && self.quiet.q.val() == self.last_held.val();
        self.made_up.next = !self.held.q.val() && self.age.q.val() >= self.due.q.val();
        if self.released.val() {
            self.held.d.next = false;
        }
        if self.trigger.val() {
            self.quiet.d.next = 0.into();
            self.held.d.next = self.quiet.q.val() == self.shortest.val();
        } else if self.quiet.q.val() != self.shortest.val() {
            self.quiet.d.next = self.quiet.q.val() + 1;
        }

        self.age.d.next = self.age.q.val() + 1;
        if self.released.val() || self.made_up.val() {
            self.age.d.next = 0.into();
            self.history.d.next = self.history.q.val() << 1;
        }
        self.both_periods.next =
            bit_cast::<11, 10>(self.due.q.val()) + bit_cast::<11, 10>(self.age.q.val()) + 1;
        if self.released.val() {
            self.history.d.next = (self.history.q.val() << 1) | 1;
            if self.history.q.val().get_bit(0) {
                if bit_cast::<11, 10>(self.age.q.val()) < self.longest.val() {
                    self.due.d.next = self.age.q.val();
                }
            } else if self.history.q.val() == 10 && self.both_periods.val() < self.longest.val() {
                // Every other beat is being made up: the carrier slowed too fast to be followed.
                self.due.d.next = self.both_periods.val().get_bits::<10>(0);
            }
        }

        self.beat.next = self.released.val() || self.made_up.val();
        self.steady.next = self.released.val() && self.history.q.val().get_bit(0);
        self.missing.next = self.made_up.val();
        self.crowded.next = self.trigger.val() && self.quiet.q.val() != self.shortest.val();
    }
}
