//! Cuts each high half of the carrier down to a flash.

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::{
    AVERAGE_SHIFT, DITHER_BITS, Exposure, FRACTION_BITS, FULL, RATE_BITS,
};
use glowcast_spec::sign::pins::OE_N;
use glowcast_spec::sign::plan::WEIGHT_BITS;
use glowcast_spec::time::OSCILLATOR_HZ;

use super::modulator::Carrier;
use super::watchdog::Watchdog;

/// With `fine`, the slots to light travel among the pins, from this bit up.
pub(super) const SLOTS_OFFSET: u32 = Levels::BITS - u16::BITS;

/// What the scan tells the shutter in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Demand {
    /// The rows whose light to add.
    pub rows: u32,
    /// The length is complete, and is that of two rows or more.
    pub several: bool,
    /// No row has been left out.
    pub all: bool,
    pub scans: u32,
}

/// Where the carrier's period stands in one cycle.
#[derive(Clone, Copy)]
pub(super) struct Period {
    /// The next edge is the one that notices the dark.
    pub darkens: bool,
    /// From after that until the carrier rises.
    pub rests: bool,
    /// The flash is over before that. Never with an external carrier.
    pub spent: bool,
}

pub(super) struct Shutter {
    exposure: Exposure,
    /// `oe_n` in the dark.
    dark: Levels,
    one_clock: u32,
    /// A bit for each slot, with `fine`.
    every_slot: u32,
    pub brightness: u8,
    watchdog: Option<Watchdog>,
    /// The carrier past the watchdog at the last three edges, newest in bit 0.
    history: u8,
    pace: u32,
    average: u32,
    left: u32,
    /// The slots until the flash starts.
    ahead: u32,
    open: bool,
    slots: u32,
}

impl Shutter {
    pub fn new(params: &SignParams) -> Self {
        let exposure = Exposure::new(params);
        Self {
            exposure,
            dark: params.pinout().rest_high & OE_N.mask(),
            one_clock: exposure.slots << FRACTION_BITS,
            every_slot: if exposure.slots > 1 { (1 << exposure.slots) - 1 } else { 0 },
            brightness: params.brightness(),
            watchdog: exposure.is_external.then(|| Watchdog::new(OSCILLATOR_HZ)),
            history: 0b100,
            pace: 0,
            average: exposure.resting_average,
            left: 0,
            ahead: 0,
            open: false,
            slots: 0,
        }
    }

    /// Whether the next edge is the one that notices the dark.
    #[inline]
    pub fn darkens(&self) -> bool {
        self.history & 0b110 == 0b100 && self.watchdog.as_ref().is_none_or(Watchdog::is_rested)
    }

    #[inline]
    pub fn period(&self, carrier: bool) -> Period {
        let is_own = !self.exposure.is_external;
        Period {
            darkens: self.darkens(),
            rests: self.history & 0b110 == 0 && !(is_own && carrier),
            spent: self.history & 0b010 != 0 && is_own && !self.open,
        }
    }

    /// `oe_n` and the slots that it lights. The panel stays dark until it `is_loaded`.
    #[inline]
    pub fn pins(&self, carrier: bool, is_loaded: bool) -> Levels {
        let is_lit = self.open && self.is_high(carrier) && is_loaded;
        self.dark ^ if is_lit { Levels::from(self.slots) << SLOTS_OFFSET | OE_N.mask() } else { 0 }
    }

    #[inline]
    fn is_high(&self, carrier: bool) -> bool {
        self.watchdog.as_ref().map_or(carrier, |watchdog| watchdog.lit(carrier))
    }

    #[inline]
    pub fn tick(&mut self, Carrier { is_high, lead }: Carrier, demand: Demand) {
        let (high, darkens) = (self.is_high(is_high), self.darkens());
        self.watchdog.iter_mut().for_each(|watchdog| watchdog.tick(is_high, darkens));
        let Exposure { is_external, least, slots, .. } = self.exposure;
        let (was_high, seen_high) = (self.history & 1 != 0, self.history & 2 != 0);
        let counting = if is_external { seen_high } else { high };
        let mut span = self.left;
        if counting && !was_high {
            (self.ahead, span) = (lead.into(), span + (u32::from(lead) << FRACTION_BITS));
        }
        let before = |slot: u32| (1 << slot.min(slots)) - 1;
        let lit = before(span >> FRACTION_BITS) & !before(self.ahead) & self.every_slot;
        self.slots = if counting { lit } else { 0 };
        self.ahead = self.ahead.saturating_sub(slots);
        self.open = if is_external { demand.all || span >= least } else { high && span >= least };

        if darkens {
            let dither = demand.scans.reverse_bits() >> (u32::BITS - DITHER_BITS);
            self.left = dither << (FRACTION_BITS - DITHER_BITS);
            self.average -= self.average >> AVERAGE_SHIFT;
        } else if demand.rows > 0 {
            self.left = span + self.unit();
        } else if counting {
            let spent = if slots > 1 { 0 } else { span };
            self.left = span.checked_sub(self.one_clock).unwrap_or(spent);
        } else if demand.several {
            self.lengthen();
        }
        self.follow(seen_high.into());
        self.history = self.history << 1 | u8::from(high);
    }

    /// The edges in which its outputs stand, while the sign's own carrier does.
    #[inline]
    pub fn rests_for(&self, high: bool) -> u64 {
        if self.history & 0b111 != 0b111 * u8::from(high) {
            0
        } else if self.open {
            let is_wide_open = self.slots == self.every_slot;
            if is_wide_open { (self.left / self.one_clock).into() } else { 0 }
        } else if high && self.left >= self.exposure.least {
            0
        } else {
            u64::MAX
        }
    }

    /// Passes edges for which it [rests](Self::rests_for). Only those in the dark may add `rows`.
    #[inline]
    pub fn pass(&mut self, high: bool, edges: u32, rows: u32) {
        if high {
            self.follow(edges);
        }
        self.left += rows * self.unit();
        self.left -= if self.open { edges * self.one_clock } else { 0 };
    }

    /// Makes the next flash one of this weight. Call after the tick that [darkens](Self::darkens).
    #[inline]
    pub fn weigh(&mut self, weight: u32) {
        let part = |bit: u32| (weight >> bit & 1) * (self.unit() >> (WEIGHT_BITS - bit));
        self.left += (0..WEIGHT_BITS).map(part).sum::<u32>();
    }

    /// Whether a length of several rows may yet be raised to the shortest.
    #[inline]
    pub fn may_lengthen(&self) -> bool {
        self.left < self.exposure.shortest && self.brightness == FULL
    }

    #[inline]
    fn lengthen(&mut self) {
        if self.may_lengthen() {
            self.left = self.exposure.shortest;
        }
    }

    #[inline]
    fn unit(&self) -> u32 {
        self.average >> self.exposure.unit_shift
    }

    #[inline]
    fn follow(&mut self, high_clocks: u32) {
        let paced = self.pace + high_clocks * self.exposure.rate;
        self.average += (paced >> RATE_BITS) * u32::from(self.brightness);
        self.pace = paced % (1 << RATE_BITS);
    }
}
