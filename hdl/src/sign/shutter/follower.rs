//! Makes the flashes follow the bass.

use glowcast_spec::sign::exposure::{AVERAGE_SHIFT, Exposure, RATE_BITS};
use rust_hdl::prelude::*;

use super::Length;
use crate::parts::{Parameter, PresetDff, narrow, parameter};

const _: () = assert!(AVERAGE_SHIFT == 7 && RATE_BITS == 6);

/// A leaky sum of the carrier's high time, scaled to the light that one row is owed in a period.
///
/// Bass changes how many flashes there are in a glance, and so their length must make up for it.
/// Treble must not reach the length, or a tone in step with the scan would favor some rows.
#[derive(LogicBlock, Default)]
pub(super) struct BassFollower {
    pub clock: Signal<In, Clock>,
    pub high: Signal<In, Bit>,
    /// The cycle after `high` ends.
    pub darkens: Signal<In, Bit>,
    /// In percent.
    pub brightness: Signal<In, Bits<7>>,
    /// Steady from the cycle after `darkens` until `high`.
    pub unit: Signal<Out, Length>,
    /// Its carries choose the clocks that count, which sets the gain with no multiplier.
    pace: DFF<Bits<6>>,
    average: PresetDff<Bits<22>>,
    paced: Signal<Local, Bits<7>>,
    change: Signal<Local, Bits<22>>,
    rate: Parameter<7>,
    unit_shift: Parameter<4>,
}

impl BassFollower {
    pub fn new(exposure: &Exposure) -> Self {
        Self {
            unit: narrow(exposure.unit_bits),
            average: PresetDff::new(exposure.resting_average.to_bits()),
            rate: parameter(exposure.rate),
            unit_shift: parameter(exposure.unit_shift),
            ..Self::default()
        }
    }
}

impl Logic for BassFollower {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pace, average);
        self.paced.next = bit_cast::<7, 6>(self.pace.q.val()) + self.rate.val();
        if self.high.val() {
            self.pace.d.next = self.paced.val().get_bits::<6>(0);
        }

        self.change.next = bit_cast::<22, 7>(self.brightness.val());
        if self.darkens.val() {
            self.change.next = !(self.average.q.val() >> 7);
        }
        // One adder does both: adding the complement and one takes a 128th away.
        if self.darkens.val() || (self.high.val() && self.paced.val().get_bit(6)) {
            self.average.d.next = self.average.q.val()
                + self.change.val()
                + bit_cast::<22, 1>(self.darkens.val().into());
        }
        self.unit.next = self.average.q.val() >> self.unit_shift.val();
    }
}
