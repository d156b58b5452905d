//! Finds the slot for the rising edge of the carrier.

use glowcast_spec::sign::fine::{FEEDBACK, LEAD};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// When the phase passes its threshold, the overshoot divided by the step says how long ago that
/// was. The edge comes a fixed time after that moment, in a whole slot. What the rounding loses is
/// fed into the next three edges.
#[derive(LogicBlock, Default)]
pub(super) struct EdgePlacer {
    pub clock: Signal<In, Clock>,
    pub phase: Signal<In, Bits<18>>,
    /// What the next clock adds to `phase`.
    pub step: Signal<In, Bits<12>>,
    /// The slots to the edge from the start of the tenth cycle after the crossing. Steady from then on.
    pub ahead: Signal<Out, Bits<4>>,
    was_short: DFF<Bit>,
    /// Eight cycles to divide, and one to round.
    left: DFF<Bits<4>>,
    divisor: DFF<Bits<12>>,
    remainder: DFF<Bits<12>>,
    /// In 256ths of a cycle.
    age: DFF<Bits<8>>,
    /// In 128ths of a slot, the newest first.
    errors: [DFF<Bits<7>>; 3],
    slot: DFF<Bits<4>>,
    overshoot: Signal<Local, Bits<18>>,
    /// Its top bit is set if the divisor does not fit.
    trial: Signal<Local, Bits<14>>,
    /// In 512ths of a slot, like `place`.
    feedback: Signal<Local, Bits<13>>,
    place: Signal<Local, Bits<13>>,
    threshold: Parameter<18>,
    lead: Parameter<13>,
}

const _: () = assert!(matches!(FEEDBACK, [7, -6, 2]));

impl EdgePlacer {
    /// The edge is at this 256th of the phase.
    pub fn new(threshold: u8) -> Self {
        Self {
            threshold: parameter(u32::from(threshold) << 10),
            lead: parameter(LEAD),
            ..Self::default()
        }
    }
}

impl Logic for EdgePlacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_short, left, divisor, remainder, age, slot);
        for i in 0..3 {
            self.errors[i].clock.next = self.clock.val();
            self.errors[i].d.next = self.errors[i].q.val();
        }
        self.overshoot.next = self.phase.val() - self.threshold.val();
        self.was_short.d.next = self.overshoot.val().get_bit(17);
        self.trial.next = (bit_cast::<14, 12>(self.remainder.q.val()) << 1)
            - bit_cast::<14, 12>(self.divisor.q.val());
        self.feedback.next = (bit_cast::<13, 7>(self.errors[0].q.val()) << 3)
            - bit_cast::<13, 7>(self.errors[0].q.val())
            - (bit_cast::<13, 7>(self.errors[1].q.val()) << 2)
            - (bit_cast::<13, 7>(self.errors[1].q.val()) << 1)
            + (bit_cast::<13, 7>(self.errors[2].q.val()) << 1);
        // A 256th of a cycle is twenty 512ths of a slot.
        self.place.next = self.lead.val() + self.feedback.val()
            - (bit_cast::<13, 8>(self.age.q.val()) << 4)
            - (bit_cast::<13, 8>(self.age.q.val()) << 2);

        self.ahead.next = self.slot.q.val();

        if self.was_short.q.val() && !self.overshoot.val().get_bit(17) {
            self.remainder.d.next = self.overshoot.val().get_bits::<12>(0);
            self.left.d.next = 9.into();
        } else if self.left.q.val() > 1 {
            self.left.d.next = self.left.q.val() - 1;
            if self.trial.val().get_bit(13) {
                self.remainder.d.next = self.remainder.q.val() << 1;
                self.age.d.next = self.age.q.val() << 1;
            } else {
                self.remainder.d.next = self.trial.val().get_bits::<12>(0);
                self.age.d.next = (self.age.q.val() << 1) | 1;
            }
        } else if self.left.q.val().any() {
            self.left.d.next = 0.into();
            self.slot.d.next = self.place.val().get_bits::<4>(9);
            self.errors[0].d.next = self.place.val().get_bits::<7>(2);
            self.errors[1].d.next = self.errors[0].q.val();
            self.errors[2].d.next = self.errors[1].q.val();
        } else {
            self.divisor.d.next = self.step.val();
        }
    }
}
