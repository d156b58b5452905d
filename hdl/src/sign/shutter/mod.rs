//! Cuts each high half of the carrier down to a flash of the right length.

mod follower;
mod slots;

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::{DITHER_BITS, Exposure, FRACTION_BITS, FULL};
use glowcast_spec::time::OSCILLATOR_HZ;
use rust_hdl::prelude::*;

use super::fine::Slots;
use super::interface::Watchdog;
use crate::parts::{Optional, Parameter, PresetDff, Synchronizer, narrow, narrow_dff, parameter};
use follower::BassFollower;
use slots::SlotMask;

/// A time in 128ths of a slot.
pub(super) type Length = Bits<22>;

const _: () = assert!(FRACTION_BITS == 7 && DITHER_BITS == 4);

/// Starts a flash as the carrier rises, and ends it after the length that was added up in the dark.
///
/// ```text
///            ________________                 ________________
/// carrier __|                |_______________|                |__
/// darkens _____________________|_________________________________
/// add     _______________________|_||__|_________________________
///             _____                            _____
/// lit     ___|     |__________________________|     |____________
/// ```
///
/// The start of a flash is the sound, so nothing here can move it. Whatever the length, the light
/// is on only while the carrier is high. A flash of the sign's own carrier always ends by its count,
/// so only an external one needs a watchdog.
#[derive(LogicBlock, Default)]
pub(super) struct Shutter {
    pub clock: Signal<In, Clock>,
    /// Asynchronous only if it is external.
    pub carrier: Signal<In, Bit>,
    /// As `carrier` rises: the slots by which the flash is to start late.
    pub lead: Signal<In, Bits<4>>,
    /// In percent. A change takes effect over a few milliseconds.
    pub brightness: Signal<In, Bits<7>>,
    /// One cycle, two clocks after the carrier has fallen, and one at power-up. It clears the length.
    pub darkens: Signal<Out, Bit>,
    /// From the cycle after `darkens` until the carrier rises.
    pub rests: Signal<Out, Bit>,
    /// This period's flash is over before `darkens` says so. Never with an external carrier.
    pub spent: Signal<Out, Bit>,
    /// With `darkens`: the scans so far, which choose how the length is rounded.
    pub scans: Signal<In, Bits<4>>,
    /// One row's light, or at depth 8 half a period. Steady from the cycle after `darkens`, in the dark.
    pub unit: Signal<Out, Length>,
    /// Adds `amount` to the length.
    pub add: Signal<In, Bit>,
    pub amount: Signal<In, Length>,
    /// The length is complete, and is that of two rows or more.
    pub several: Signal<In, Bit>,
    /// No row has been left out, so an external carrier passes uncut.
    pub all: Signal<In, Bit>,
    /// The flash. With `fine`, high in every cycle that has a slot of it.
    pub lit: Signal<Out, Bit>,
    /// With `fine`: the slots of the flash.
    pub light: Signal<Out, Slots>,
    watchdog: Optional<Watchdog>,
    high: Synchronizer,
    was_high: PresetDff<Bit>,
    follower: BassFollower,
    mask: Optional<SlotMask>,
    left: DFF<Length>,
    open: DFF<Bit>,
    /// The carrier, or the stand-in for an external one that has stopped.
    is_high: Signal<Local, Bit>,
    counting: Signal<Local, Bit>,
    /// An external carrier that falls again too soon is not heeded.
    rested: Signal<Local, Bit>,
    /// From the start of this cycle to the end of the flash.
    span: Signal<Local, Length>,
    change: Signal<Local, Length>,
    is_external: Parameter<1>,
    is_fine: Parameter<1>,
    one_clock: Parameter<22>,
    minus_one_clock: Parameter<22>,
    least: Parameter<22>,
    shortest: Parameter<22>,
    full: Parameter<7>,
}

impl Shutter {
    pub fn new(params: &SignParams) -> Self {
        let exposure = Exposure::new(params);
        let (is_fine, one_clock) = (exposure.slots > 1, exposure.slots << FRACTION_BITS);
        Self {
            lead: narrow(4 * u32::from(is_fine)),
            light: narrow(10 * u32::from(is_fine)),
            unit: narrow(exposure.unit_bits),
            amount: narrow(exposure.unit_bits),
            watchdog: Optional::new(exposure.is_external.then(|| Watchdog::new(OSCILLATOR_HZ))),
            was_high: PresetDff::new(true),
            follower: BassFollower::new(&exposure),
            mask: Optional::new(is_fine.then(SlotMask::default)),
            left: narrow_dff(exposure.length_bits),
            span: narrow(exposure.length_bits),
            is_external: parameter(exposure.is_external),
            is_fine: parameter(is_fine),
            one_clock: parameter(one_clock),
            minus_one_clock: parameter((1 << Length::BITS) - one_clock),
            least: parameter(exposure.least),
            shortest: parameter(exposure.shortest),
            full: parameter(FULL),
            ..Self::default()
        }
    }
}

impl Logic for Shutter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, left, open);
        clock!(self, clock, high, follower);
        // With the sign's own carrier, these stand.
        self.is_high.next = self.carrier.val();
        self.counting.next = self.carrier.val();
        self.rested.next = true;
        for i in 0..self.watchdog.count() {
            self.watchdog[i].clock.next = self.clock.val();
            self.watchdog[i].carrier.next = self.carrier.val();
            self.is_high.next = self.watchdog[i].lit.val();
            self.counting.next = self.high.level.val();
            self.rested.next = self.watchdog[i].rested.val();
        }
        self.high.raw.next = self.is_high.val();
        self.was_high.d.next = self.high.level.val();
        self.darkens.next = self.was_high.q.val() && !self.high.level.val() && self.rested.val();
        for i in 0..self.watchdog.count() {
            self.watchdog[i].stepped.next = self.darkens.val();
        }
        self.rests.next = !(self.counting.val() || self.high.level.val() || self.was_high.q.val());
        self.spent.next =
            self.high.level.val() && !self.open.q.val() && !self.is_external.val().any();
        self.follower.high.next = self.high.level.val();
        self.follower.darkens.next = self.darkens.val();
        self.follower.brightness.next = self.brightness.val();
        self.unit.next = self.follower.unit.val();

        // With whole clocks for slots, these stand.
        self.span.next = self.left.q.val();
        self.light.next = 0.into();
        for i in 0..self.mask.count() {
            self.mask[i].clock.next = self.clock.val();
            self.mask[i].counting.next = self.counting.val();
            self.mask[i].lead.next = self.lead.val();
            self.mask[i].left.next = self.left.q.val();
            self.span.next = self.mask[i].span.val();
            self.light.next = self.mask[i].light.val();
        }

        // One adder serves both to add up and to count down.
        self.change.next = self.minus_one_clock.val();
        if self.add.val() {
            self.change.next = self.amount.val();
        }
        if self.darkens.val() {
            // The count's bits are reversed, so that long and short scans alternate.
            self.left.d.next = (bit_cast::<22, 4>(self.scans.val() & 1) << 6)
                | (bit_cast::<22, 4>(self.scans.val() & 2) << 4)
                | (bit_cast::<22, 4>(self.scans.val() & 4) << 2)
                | bit_cast::<22, 4>(self.scans.val() & 8);
        } else if self.add.val() || (self.counting.val() && self.span.val() >= self.one_clock.val())
        {
            self.left.d.next = self.span.val() + self.change.val();
        } else if self.counting.val() && self.is_fine.val().any() {
            self.left.d.next = 0.into();
        } else if self.left.q.val() < self.shortest.val()
            && self.several.val()
            && !self.counting.val()
            && self.brightness.val() == self.full.val()
        {
            self.left.d.next = self.shortest.val();
        }

        // An external carrier cannot wait for a clock, so the shutter opens ahead of it.
        if self.is_external.val().any() {
            self.open.d.next = self.all.val() || self.span.val() >= self.least.val();
        } else {
            self.open.d.next = self.counting.val() && self.span.val() >= self.least.val();
        }
        self.lit.next = self.is_high.val() && self.open.q.val();
    }
}
