//! The one-pin output.

use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// The pin's two levels stand for plus and minus this. It is twice full scale, because a
/// second-order loop overloads as its input nears them.
const SWING: u32 = 1 << 16;
/// The integrators are offset binary, and these stand for zero.
const FIRST_ZERO: u32 = 1 << 19;
const SECOND_ZERO: u32 = 1 << 21;

/// A second-order sigma-delta modulator. Its pin is high for a quarter to three quarters of the
/// time, and for half of it in silence.
#[derive(LogicBlock, Default)]
pub(super) struct SigmaDelta {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`, and chooses the next level.
    pub step: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<16>>,
    /// Straight from a flip-flop.
    pub pin: Signal<Out, Bit>,
    first: PresetDff<Bits<20>>,
    second: PresetDff<Bits<22>>,
    /// What each integrator loses: the feedback, and the offset of its input.
    first_loss: Signal<Local, Bits<20>>,
    second_loss: Signal<Local, Bits<22>>,
    first_if_high: Parameter<20>,
    first_if_low: Parameter<20>,
    second_if_high: Parameter<22>,
    second_if_low: Parameter<22>,
}

impl SigmaDelta {
    pub fn new() -> Self {
        Self {
            first: PresetDff::new(FIRST_ZERO.to_bits()),
            second: PresetDff::new(SECOND_ZERO.to_bits()),
            first_if_high: parameter(0x8000 + SWING),
            first_if_low: parameter(0x8000_u32.wrapping_sub(SWING) % (1 << 20)),
            second_if_high: parameter(FIRST_ZERO + 2 * SWING),
            second_if_low: parameter(FIRST_ZERO - 2 * SWING),
            ..Self::default()
        }
    }
}

impl Logic for SigmaDelta {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second);
        self.pin.next = self.second.q.val().get_bit(21);
        if self.pin.val() {
            self.first_loss.next = self.first_if_high.val();
            self.second_loss.next = self.second_if_high.val();
        } else {
            self.first_loss.next = self.first_if_low.val();
            self.second_loss.next = self.second_if_low.val();
        }
        if self.step.val() {
            self.first.d.next = self.first.q.val() + bit_cast::<20, 16>(self.sample.val() ^ 0x8000)
                - self.first_loss.val();
            self.second.d.next = self.second.q.val() + bit_cast::<22, 20>(self.first.q.val())
                - self.second_loss.val();
        }
    }
}
