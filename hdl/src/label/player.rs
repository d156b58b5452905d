//! Steps one LCD through a sequence.

use glowcast_spec::label::TICK_HZ;
use rust_hdl::prelude::*;

/// Counts out the dwell of each step. Its controls are never high together.
#[derive(LogicBlock, Default)]
pub(super) struct Player {
    pub clock: Signal<In, Clock>,
    /// Goes back to the first step, and forgets its dwell.
    pub restart: Signal<In, Bit>,
    /// The step is on the LCD. Starts `dwell`, unless it has been started already.
    pub shown: Signal<In, Bit>,
    pub dwell: Signal<In, Bits<4>>,
    pub tick: Signal<In, Bit>,
    /// With `tick`: a button has gone down.
    pub pressed: Signal<In, Bit>,
    /// A `tick` now would end the step.
    pub due: Signal<Out, Bit>,
    /// From 0. It goes one past the last, for the display to see that the sequence has ended.
    pub step: Signal<Out, Bits<4>>,
    pub holds: Signal<Out, Bit>,
    count: DFF<Bits<4>>,
    ticks_left: DFF<Bits<9>>,
    holding: DFF<Bit>,
}

const _: () = assert!(TICK_HZ / 2 == 1 << 5);

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, ticks_left, holding);
        self.step.next = self.count.q.val();
        self.holds.next = self.holding.q.val();
        self.due.next =
            self.ticks_left.q.val() == 1 || (self.holding.q.val() && self.pressed.val());
        if self.restart.val() {
            self.count.d.next = 0.into();
            self.ticks_left.d.next = 0.into();
            self.holding.d.next = false;
        } else if self.shown.val() && self.ticks_left.q.val() == 0 && !self.holding.q.val() {
            // A dwell of 15 wraps to no ticks at all.
            self.ticks_left.d.next = (bit_cast::<9, 4>(self.dwell.val()) << 5) + 32;
            self.holding.d.next = self.dwell.val().all();
        } else if self.tick.val() {
            if self.ticks_left.q.val().any() {
                self.ticks_left.d.next = self.ticks_left.q.val() - 1;
            }
            if self.due.val() {
                self.count.d.next = self.count.q.val() + 1;
                self.holding.d.next = false;
            }
        }
    }
}
