//! The patent's VCO (34) again, with its edges on a grid ten times finer.

mod equalizer;
mod interpolator;
mod placer;
mod serializer;

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::fine::{DIVIDER_SHIFT, PHASE_BITS, SLOTS};
use rust_hdl::prelude::*;

use crate::parts::{Dozing, stirs};
use equalizer::Equalizer;
use interpolator::Interpolator;
use placer::EdgePlacer;
pub(super) use serializer::Serializer;

/// One bit for each tenth of a cycle, the first in bit 0.
type Slots = Bits<10>;

const _: () = assert!(SLOTS == 10 && PHASE_BITS == 39 && DIVIDER_SHIFT == 21);

/// A numerically controlled oscillator that says when in a cycle each of its edges falls.
///
/// ```text
/// sample -> equalizer -> interpolator -> phase -+-> rise placer -+-> light
///                                               +-> fall placer -+-> carrier
/// ```
///
/// All of it runs at 12 MHz. The two edges have a placer each, since a dim flash is shorter than
/// the time that placing takes.
#[derive(LogicBlock, Default)]
pub(super) struct FineModulator {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`. Any other period than 250 clocks is misuse, and shifts the carrier for good.
    pub strobe: Signal<In, Bit>,
    /// Two's complement.
    pub sample: Signal<In, Bits<16>>,
    /// The slots of this cycle in which the carrier is high.
    pub light: Signal<Out, Slots>,
    /// High in every cycle that has any. Straight from a flip-flop.
    pub carrier: Signal<Out, Bit>,
    equalizer: Equalizer,
    interpolator: Interpolator,
    phase: DFF<Bits<39>>,
    rise: EdgePlacer,
    fall: EdgePlacer,
    slots: DFF<Slots>,
    high: DFF<Bit>,
    coming: Signal<Local, Slots>,
}

impl FineModulator {
    pub fn new(params: &SignParams) -> Dozing<Self> {
        let modulator = Self {
            equalizer: Equalizer::new(),
            interpolator: Interpolator::new(),
            rise: EdgePlacer::new(params.duty().wrapping_neg()),
            fall: EdgePlacer::new(0),
            ..Self::default()
        };
        Dozing::new(modulator, |it| stirs(&it.clock) || stirs(&it.strobe) || stirs(&it.sample))
    }
}

impl Logic for FineModulator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, slots, high);
        clock!(self, clock, equalizer, interpolator, rise, fall);
        self.equalizer.strobe.next = self.strobe.val();
        self.equalizer.sample.next = self.sample.val();
        self.interpolator.strobe.next = self.equalizer.ready.val();
        self.interpolator.sample.next = self.equalizer.boosted.val();
        self.phase.d.next = self.phase.q.val() + bit_cast::<39, 34>(self.interpolator.step.val());

        self.rise.phase.next = self.phase.q.val().get_bits::<18>(21);
        self.fall.phase.next = self.phase.q.val().get_bits::<18>(21);
        self.rise.step.next = self.interpolator.step.val().get_bits::<12>(21);
        self.fall.step.next = self.interpolator.step.val().get_bits::<12>(21);

        self.coming.next = self.rise.after.val();
        if self.slots.q.val().get_bit(9) {
            self.coming.next = !self.fall.after.val();
        }
        self.slots.d.next = self.coming.val();
        self.high.d.next = self.coming.val().any();
        self.light.next = self.slots.q.val();
        self.carrier.next = self.high.q.val();
    }
}
