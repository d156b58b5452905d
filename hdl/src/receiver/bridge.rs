//! Puts a missing flash where it most likely was.

use rust_hdl::prelude::*;

use crate::parts::PresetDff;

/// Passes each beat on when the next has come, and says how long ago it was.
///
/// The flywheel had only the past to go by. If it made up a beat between two that came from edges,
/// that beat is moved to midway between them.
#[derive(LogicBlock, Default)]
pub(super) struct Bridge {
    pub clock: Signal<In, Clock>,
    /// From the flywheel, which beats at least once in 1023 cycles.
    pub beat: Signal<In, Bit>,
    pub missing: Signal<In, Bit>,
    /// High in the cycle after `beat`.
    pub passed: Signal<Out, Bit>,
    /// While `passed`: the cycles from the beat before to that one.
    pub ago: Signal<Out, Bits<10>>,
    /// Cycles since the last beat, and between the two before.
    gap: PresetDff<Bits<10>>,
    last_gap: DFF<Bits<10>>,
    /// Which of the last two beats came from an edge. The latest is bit 0.
    were_real: DFF<Bits<2>>,
    was_beat: DFF<Bit>,
    distance: DFF<Bits<10>>,
    both_gaps: Signal<Local, Bits<11>>,
}

impl Bridge {
    pub fn new() -> Self {
        Self { gap: PresetDff::new(1.into()), ..Self::default() }
    }
}

impl Logic for Bridge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gap, last_gap, were_real, was_beat, distance);
        self.both_gaps.next =
            bit_cast::<11, 10>(self.last_gap.q.val()) + bit_cast::<11, 10>(self.gap.q.val());
        self.distance.d.next = self.gap.q.val();
        if self.were_real.q.val() == 2 && !self.missing.val() {
            self.distance.d.next = self.both_gaps.val().get_bits::<10>(1);
        }

        self.was_beat.d.next = self.beat.val();
        self.gap.d.next = self.gap.q.val() + 1;
        if self.beat.val() {
            self.gap.d.next = 1.into();
            self.last_gap.d.next = self.gap.q.val();
            self.were_real.d.next = (self.were_real.q.val() << 1) | 1;
            if self.missing.val() {
                self.were_real.d.next = self.were_real.q.val() << 1;
            }
        }
        self.passed.next = self.was_beat.q.val();
        self.ago.next = self.distance.q.val();
    }
}
