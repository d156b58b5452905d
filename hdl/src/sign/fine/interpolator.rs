//! From 48 kHz samples to a step of the phase for every clock.

use glowcast_spec::sign::fine::{CENTER_STEP, FASTEST, LIMIT_SHIFT, SLOWEST};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Draws a quadratic spline by the samples: it holds their second difference, and integrates that
/// twice. No bit is dropped on the way, so it cannot drift.
#[derive(LogicBlock, Default)]
pub(super) struct Interpolator {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`, every 250 clocks, or every 256.
    pub strobe: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<17>>,
    /// Never outside the carrier's range, whatever the samples.
    pub step: Signal<Out, Bits<34>>,
    // These four are two's complement.
    previous: DFF<Bits<17>>,
    last_difference: DFF<Bits<18>>,
    bend: DFF<Bits<19>>,
    slope: DFF<Bits<26>>,
    level: PresetDff<Bits<34>>,
    difference: Signal<Local, Bits<18>>,
    wide_bend: Signal<Local, Bits<26>>,
    wide_slope: Signal<Local, Bits<34>>,
    slope_sign: Parameter<34>,
    slowest: Parameter<11>,
    fastest: Parameter<11>,
}

const _: () = assert!(LIMIT_SHIFT == 23);

impl Interpolator {
    pub fn new() -> Self {
        Self {
            level: PresetDff::new(CENTER_STEP.into()),
            slope_sign: parameter(0xFFu64 << 26),
            slowest: parameter(SLOWEST >> LIMIT_SHIFT),
            fastest: parameter(FASTEST >> LIMIT_SHIFT),
            ..Self::default()
        }
    }
}

impl Logic for Interpolator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, last_difference, bend, slope, level);
        // Flipping the sign bits makes both unsigned, and leaves their difference alone.
        self.difference.next = bit_cast::<18, 17>(self.sample.val() ^ 0x1_0000)
            - bit_cast::<18, 17>(self.previous.q.val() ^ 0x1_0000);
        if self.strobe.val() {
            self.previous.d.next = self.sample.val();
            self.last_difference.d.next = self.difference.val();
            self.bend.d.next = bit_cast::<19, 18>(self.difference.val() ^ 0x2_0000)
                - bit_cast::<19, 18>(self.last_difference.q.val() ^ 0x2_0000);
        }

        self.wide_bend.next = bit_cast::<26, 19>(self.bend.q.val());
        if self.bend.q.val().get_bit(18) {
            self.wide_bend.next = bit_cast::<26, 19>(self.bend.q.val()) | 0x3F8_0000;
        }
        self.wide_slope.next = bit_cast::<34, 26>(self.slope.q.val());
        if self.slope.q.val().get_bit(25) {
            self.wide_slope.next = bit_cast::<34, 26>(self.slope.q.val()) | self.slope_sign.val();
        }
        self.slope.d.next = self.slope.q.val() + self.wide_bend.val();
        self.level.d.next = self.level.q.val() + self.wide_slope.val();

        if self.level.q.val().get_bits::<11>(23) >= self.fastest.val() {
            self.step.next = bit_cast::<34, 11>(self.fastest.val()) << 23;
        } else if self.level.q.val().get_bits::<11>(23) < self.slowest.val() {
            self.step.next = bit_cast::<34, 11>(self.slowest.val()) << 23;
        } else {
            self.step.next = self.level.q.val();
        }
    }
}
