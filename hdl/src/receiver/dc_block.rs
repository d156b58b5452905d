//! Takes out the offset that a carrier off its center gives.

use glowcast_spec::receiver::tuning::{DC_SHIFT, DC_STEP, QUIET_DC_STEP};
use rust_hdl::prelude::*;

use super::low_pass::ZERO;
use crate::parts::PresetDff;

const _: () = assert!(DC_SHIFT == 11 && DC_STEP == 1 << 9 && QUIET_DC_STEP == 1 << 2);

/// A first-order high-pass at 4.6 Hz, and the clipper after it.
#[derive(LogicBlock, Default)]
pub(super) struct DcBlock {
    pub clock: Signal<In, Clock>,
    /// From the low-pass, in offset binary.
    pub level: Signal<In, Bits<19>>,
    /// The squelch's. At 0 the offset is forgotten quickly, so that a mute is silent.
    pub gain: Signal<In, Bits<9>>,
    /// Two's complement, clipped, and new in every cycle.
    pub sample: Signal<Out, Bits<16>>,
    pace: DFF<Bits<9>>,
    step: DFF<Bit>,
    /// The mean of `level`, in 2048ths.
    mean: PresetDff<Bits<30>>,
    /// `level` less its mean, in two's complement.
    rest: DFF<Bits<20>>,
    wide_rest: Signal<Local, Bits<30>>,
    clipped: DFF<Bits<16>>,
}

impl DcBlock {
    pub fn new() -> Self {
        Self { mean: PresetDff::new((ZERO << DC_SHIFT).to_bits()), ..Self::default() }
    }
}

impl Logic for DcBlock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pace, step, mean, rest, clipped);
        self.pace.d.next = self.pace.q.val() + 1;
        self.step.d.next = self.pace.q.val().all()
            || (self.pace.q.val().get_bits::<2>(0).all() && !self.gain.val().any());

        self.rest.d.next = bit_cast::<20, 19>(self.level.val())
            - bit_cast::<20, 19>(self.mean.q.val().get_bits::<19>(11));
        self.wide_rest.next = bit_cast::<30, 20>(self.rest.q.val());
        self.clipped.d.next = self.rest.q.val().get_bits::<16>(0);
        if self.rest.q.val().get_bit(19) {
            self.wide_rest.next = bit_cast::<30, 20>(self.rest.q.val()) | 0x3FF0_0000;
            if !self.rest.q.val().get_bits::<4>(15).all() {
                self.clipped.d.next = 0x8000.into();
            }
        } else if self.rest.q.val().get_bits::<4>(15).any() {
            self.clipped.d.next = 0x7FFF.into();
        }
        if self.step.q.val() {
            self.mean.d.next = self.mean.q.val() + self.wide_rest.val();
        }
        self.sample.next = self.clipped.q.val();
    }
}
