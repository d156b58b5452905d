//! The patent's VCO (34), in logic.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::high_share;
use glowcast_spec::sign::tuning::{CENTER_STEP, PHASE_BITS, RAMP_CLOCKS};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// A numerically controlled oscillator whose frequency ramps from one sample to the next.
///
/// The ramp is also the gain, so there is no multiplier: see [`RAMP_CLOCKS`].
#[derive(LogicBlock, Default)]
pub(crate) struct BasicModulator {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`. More often than the ramp is long is misuse, and shifts the carrier for good.
    pub strobe: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<16>>,
    /// Straight from a flip-flop.
    pub carrier: Signal<Out, Bit>,
    previous: DFF<Bits<16>>,
    /// Two's complement.
    slope: DFF<Bits<17>>,
    ramp_left: DFF<Bits<8>>,
    step: PresetDff<Bits<25>>,
    phase: DFF<Bits<31>>,
    high: DFF<Bit>,
    wide_slope: Signal<Local, Bits<25>>,
    ramp_clocks: Parameter<8>,
    /// The carrier is high from this 256th of the phase on.
    rise: Parameter<8>,
}

const _: () = assert!(PHASE_BITS == 31 && CENTER_STEP + (RAMP_CLOCKS << 15) < 1 << 25);

impl BasicModulator {
    pub fn new(params: &SignParams) -> Self {
        Self {
            step: PresetDff::new(CENTER_STEP.to_bits()),
            ramp_clocks: parameter(RAMP_CLOCKS),
            rise: parameter(high_share(params).wrapping_neg()),
            ..Self::default()
        }
    }
}

impl Logic for BasicModulator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, slope, ramp_left, step, phase, high);
        self.wide_slope.next = bit_cast::<25, 17>(self.slope.q.val());
        if self.slope.q.val().get_bit(16) {
            self.wide_slope.next = bit_cast::<25, 17>(self.slope.q.val()) | 0x1FE_0000;
        }

        if self.strobe.val() {
            // Flipping the sign bits makes both unsigned, and leaves their difference alone.
            self.slope.d.next = bit_cast::<17, 16>(self.sample.val() ^ 0x8000)
                - bit_cast::<17, 16>(self.previous.q.val() ^ 0x8000);
            self.previous.d.next = self.sample.val();
            self.ramp_left.d.next = self.ramp_clocks.val();
        } else if self.ramp_left.q.val().any() {
            self.step.d.next = self.step.q.val() + self.wide_slope.val();
            self.ramp_left.d.next = self.ramp_left.q.val() - 1;
        }

        self.phase.d.next = self.phase.q.val() + bit_cast::<31, 25>(self.step.q.val());
        self.high.d.next = self.phase.q.val().get_bits::<8>(23) >= self.rise.val();
        self.carrier.next = self.high.q.val();
    }
}
