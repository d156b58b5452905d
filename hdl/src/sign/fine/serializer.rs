//! All that runs at 120 MHz. No path in it has more than one lookup table.

use glowcast_spec::Design;
use glowcast_spec::sign::{SignParams, pins};
use rust_hdl::prelude::*;

use super::Slots;
use crate::parts::{AsClock, Parameter, Synchronizer, parameter};

/// Divides the clock by ten, and plays the slots of each slow cycle on `oe_n`.
///
/// ```text
/// edge of clock   0   1   2   3   4   5   6   7   8   9   0   1
///                  ___________________                     _____
/// slow_clock      |                   |___________________|
/// light           X=======================================X=====
/// slot on oe_n    X 5 X 6 X 7 X 8 X 9 X 0 X 1 X 2 X 3 X 4 X 5 X
/// ```
///
/// The slots and `shifts` are taken half way through the slow cycle, 42 ns from a change on either side. That is
/// the only path between the two clocks, and `glowcast build` checks it against the routed delays.
#[derive(LogicBlock, Default)]
pub(in crate::sign) struct Serializer {
    pub clock: Signal<In, Clock>,
    /// Asynchronous. While it is low, `slow_clock` stops after a whole period and the light is out.
    pub locked: Signal<In, Bit>,
    pub slow_clock: Signal<Out, Clock>,
    /// The same, for a pin.
    pub slow_level: Signal<Out, Bit>,
    /// From `slow_clock`: the slots to light.
    pub light: Signal<In, Slots>,
    /// From `slow_clock`: the display's `oe_n`. No slot is lit unless this lets it.
    pub slow_oe_n: Signal<In, Bit>,
    pub oe_n: Signal<Out, Bit>,
    /// From `slow_clock`: the display's shift clock.
    pub shifts: Signal<In, Bit>,
    /// The same. On a sign that shifts in every cycle, only the second half of each.
    pub shift_clock: Signal<Out, Bit>,
    lock: Synchronizer,
    /// A Johnson counter. From any state it drains to zero while the lock is lost.
    ring: DFF<Bits<5>>,
    divided: AsClock,
    load: DFF<Bit>,
    slots: DFF<Slots>,
    pulse: DFF<Bit>,
    shifts_fast: Parameter<1>,
    /// The level of `oe_n` in the dark.
    dark: Parameter<1>,
}

impl Serializer {
    pub fn new(params: &SignParams) -> Self {
        Self {
            shifts_fast: parameter(params.shifts_fast()),
            dark: parameter(pins::OE_N.get(params.pinout().rest_high)),
            ..Self::default()
        }
    }
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ring, load, slots, pulse);
        clock!(self, clock, lock);
        self.lock.raw.next = self.locked.val();
        self.ring.d.next = self.ring.q.val() << 1;
        if !self.ring.q.val().get_bit(4) && (self.lock.level.val() || self.ring.q.val().get_bit(0))
        {
            self.ring.d.next = (self.ring.q.val() << 1) | 1;
        }
        self.divided.level.next = self.ring.q.val().get_bit(0);
        self.slow_level.next = self.ring.q.val().get_bit(0);
        self.slow_clock.next = self.divided.clock.val();

        self.load.d.next = self.ring.q.val().get_bit(3) && !self.ring.q.val().get_bit(4);
        self.slots.d.next = self.slots.q.val() >> 1;
        if self.load.q.val() && self.slow_oe_n.val() != self.dark.val().any() {
            self.slots.d.next = self.light.val();
        } else if self.load.q.val() {
            self.slots.d.next = 0.into();
        }
        self.oe_n.next = self.slots.q.val().get_bit(0) ^ self.dark.val().any();

        self.pulse.d.next = (self.load.q.val() && self.shifts.val())
            || (self.pulse.q.val() && self.ring.q.val().get_bit(4));
        self.shift_clock.next = self.shifts.val();
        if self.shifts_fast.val().any() {
            self.shift_clock.next = self.pulse.q.val();
        }
    }
}
