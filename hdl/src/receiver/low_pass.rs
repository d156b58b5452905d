//! Takes the mean of the one-shots' pulses, which is the sound.

use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Levels are offset binary, so that nothing needs its sign extended. This one stands for zero.
/// No input takes a level further from it than two thirds of the way to either end.
pub(super) const ZERO: u32 = 1 << 18;

/// An inductor or a capacitor: its level moves each cycle by a 512th of `feed - drain`.
#[derive(LogicBlock, Default)]
struct Element {
    pub clock: Signal<In, Clock>,
    pub feed: Signal<In, Bits<28>>,
    pub drain: Signal<In, Bits<19>>,
    pub level: Signal<Out, Bits<19>>,
    sum: PresetDff<Bits<28>>,
    across: Signal<Local, Bits<28>>,
    /// 1 for an element of half the size, which moves twice as fast.
    halved: Parameter<1>,
}

impl Element {
    fn new(halved: bool) -> Self {
        let sum = PresetDff::new((ZERO << 9).to_bits());
        Self { sum, halved: parameter(halved), ..Self::default() }
    }
}

impl Logic for Element {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum);
        self.across.next = self.feed.val() - bit_cast::<28, 19>(self.drain.val());
        self.sum.d.next = self.sum.q.val() + (self.across.val() << self.halved.val());
        self.level.next = self.sum.q.val().get_bits::<19>(9);
    }
}

/// A fifth-order LC ladder with a resistor at each end, stepped at every clock.
///
/// Its elements are 1, 2, 2, 2, 1, so it needs no multiplier, and its corner is the clock over
/// 512 pi: 18.7 kHz. Its input is `gain`, 0 or `-gain`, so a fade needs none either.
#[derive(LogicBlock, Default)]
pub(super) struct LowPass {
    pub clock: Signal<In, Clock>,
    /// The pulses of the two one-shots.
    pub first: Signal<In, Bit>,
    pub second: Signal<In, Bit>,
    pub gain: Signal<In, Bits<9>>,
    /// In offset binary, and new in every cycle.
    pub level: Signal<Out, Bits<19>>,
    /// In 512s. It is offset by twice the zero, since two levels are taken from it.
    source: PresetDff<Bits<11>>,
    l1: Element,
    c2: Element,
    l3: Element,
    c4: Element,
    l5: Element,
    rest: Parameter<11>,
}

impl LowPass {
    pub fn new() -> Self {
        let [l1, c2, l3, c4, l5] = [true, false, false, false, true].map(Element::new);
        let rest = 2 * ZERO / 512;
        Self {
            source: PresetDff::new(rest.to_bits()),
            l1,
            c2,
            l3,
            c4,
            l5,
            rest: parameter(rest),
            ..Self::default()
        }
    }
}

impl Logic for LowPass {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, source);
        clock!(self, clock, l1, c2, l3, c4, l5);
        if self.first.val() != self.second.val() {
            self.source.d.next = self.rest.val();
        } else if self.first.val() {
            self.source.d.next = self.rest.val() + bit_cast::<11, 9>(self.gain.val());
        } else {
            self.source.d.next = self.rest.val() - bit_cast::<11, 9>(self.gain.val());
        }

        self.l1.feed.next = (bit_cast::<28, 11>(self.source.q.val()) << 9)
            - bit_cast::<28, 19>(self.l1.level.val());
        self.l1.drain.next = self.c2.level.val();
        self.c2.feed.next = bit_cast::<28, 19>(self.l1.level.val());
        self.c2.drain.next = self.l3.level.val();
        self.l3.feed.next = bit_cast::<28, 19>(self.c2.level.val());
        self.l3.drain.next = self.c4.level.val();
        self.c4.feed.next = bit_cast::<28, 19>(self.l3.level.val());
        self.c4.drain.next = self.l5.level.val();
        self.l5.feed.next = bit_cast::<28, 19>(self.c4.level.val());
        self.l5.drain.next = self.l5.level.val();
        self.level.next = self.l5.level.val();
    }
}
