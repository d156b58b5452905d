//! The patent's VCO (34) again, with its edges on a grid ten times finer.

mod equalizer;
mod interpolator;
mod placer;
mod serializer;

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::high_share;
use glowcast_spec::sign::fine::{DIVIDER_SHIFT, PHASE_BITS, SLOTS};
use rust_hdl::prelude::*;

use crate::parts::{Dozing, Parameter, parameter, stirs};
use equalizer::Equalizer;
use interpolator::Interpolator;
use placer::EdgePlacer;
pub(super) use serializer::Serializer;

/// One bit for each tenth of a cycle, the first in bit 0.
pub(super) type Slots = Bits<10>;

const _: () = assert!(SLOTS == 10 && PHASE_BITS == 39 && DIVIDER_SHIFT == 21);

/// A numerically controlled oscillator that says when in a cycle each flash is to start.
///
/// ```text
/// sample -> equalizer -> interpolator -> phase -+-> placer -> lead
///                                               +-> delay --> carrier
/// ```
///
/// All of it runs at 12 MHz.
#[derive(LogicBlock, Default)]
pub(super) struct FineModulator {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`. Its period, of 250 or 256 clocks, must never change: that shifts the carrier for good.
    pub strobe: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<16>>,
    /// In the cycle in which `carrier` rises: the slots from its start to the true edge.
    pub lead: Signal<Out, Bits<4>>,
    /// Straight from a flip-flop.
    pub carrier: Signal<Out, Bit>,
    equalizer: Equalizer,
    interpolator: Interpolator,
    phase: DFF<Bits<39>>,
    placer: EdgePlacer,
    /// The carrier waits here for the ten cycles that placing takes.
    high: DFF<Bits<10>>,
    is_high: Signal<Local, Bit>,
    /// The carrier is high from this 256th of the phase on.
    rise: Parameter<8>,
}

impl FineModulator {
    pub fn new(params: &SignParams) -> Dozing<Self> {
        let rise = high_share(params).wrapping_neg();
        let modulator = Self {
            equalizer: Equalizer::new(),
            interpolator: Interpolator::new(),
            placer: EdgePlacer::new(rise),
            rise: parameter(rise),
            ..Self::default()
        };
        Dozing::new(modulator, |it| stirs(&it.clock) || stirs(&it.strobe) || stirs(&it.sample))
    }
}

impl Logic for FineModulator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, high);
        clock!(self, clock, equalizer, interpolator, placer);
        self.equalizer.strobe.next = self.strobe.val();
        self.equalizer.sample.next = self.sample.val();
        self.interpolator.strobe.next = self.equalizer.ready.val();
        self.interpolator.sample.next = self.equalizer.boosted.val();
        self.phase.d.next = self.phase.q.val() + bit_cast::<39, 34>(self.interpolator.step.val());

        self.placer.phase.next = self.phase.q.val().get_bits::<18>(21);
        self.placer.step.next = self.interpolator.step.val().get_bits::<12>(21);
        self.lead.next = self.placer.ahead.val();

        self.is_high.next = self.phase.q.val().get_bits::<8>(31) >= self.rise.val();
        self.high.d.next = (self.high.q.val() << 1) | bit_cast::<10, 1>(self.is_high.val().into());
        self.carrier.next = self.high.q.val().get_bit(9);
    }
}
