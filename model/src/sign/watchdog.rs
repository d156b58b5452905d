//! Stands in for a stopped carrier, and bounds the light and the pace of a wild one.

use glowcast_spec::sign::CARRIER_HZ;
use glowcast_spec::sign::tuning::{LONGEST_GLOW, WATCHDOG_TIMEOUT, rest_clocks};
use glowcast_spec::time::cycles_in;

pub(super) struct Watchdog {
    timeout: u32,
    half_period: u32,
    longest_glow: u32,
    rest: u32,
    /// The carrier at the last three edges, newest in bit 0.
    history: u8,
    quiet: u32,
    pub stalled: bool,
    stand_in: bool,
    elapsed: u32,
    owes_flash: bool,
    /// The clocks of light since the scan last stepped.
    glow: u32,
    /// The clocks until it may step again.
    resting: u32,
}

impl Watchdog {
    pub fn new(clock_hz: u32) -> Self {
        Self {
            timeout: cycles_in(WATCHDOG_TIMEOUT, clock_hz) as u32,
            half_period: clock_hz / (2 * CARRIER_HZ),
            longest_glow: cycles_in(LONGEST_GLOW, clock_hz) as u32,
            rest: rest_clocks(clock_hz),
            history: 0,
            quiet: 0,
            stalled: true,
            stand_in: false,
            elapsed: 0,
            owes_flash: false,
            glow: 0,
            resting: 0,
        }
    }

    pub fn lit(&self, carrier: bool) -> bool {
        if self.stalled { self.stand_in } else { carrier }
    }

    pub fn is_rested(&self) -> bool {
        self.resting == 0
    }

    /// The edges in which it would only count, if the carrier stays and the scan does not step.
    #[inline]
    pub fn rests_for(&self, carrier: bool) -> u32 {
        if self.stalled || self.history & 0b111 != 0b111 * u8::from(carrier) {
            return 0;
        }
        let glows_for = self.longest_glow.saturating_sub(self.glow);
        (self.timeout - self.quiet).min(if carrier || glows_for == 0 {
            glows_for
        } else {
            u32::MAX
        })
    }

    #[inline]
    pub fn pass(&mut self, carrier: bool, edges: u32) {
        self.quiet += edges;
        self.glow += edges * u32::from(carrier);
        self.resting = self.resting.saturating_sub(edges);
    }

    #[inline]
    pub fn tick(&mut self, carrier: bool, stepped: bool) {
        let timed_out = self.quiet == self.timeout;
        let seen = self.history >> 1 & 0b11;
        self.history = self.history << 1 | u8::from(carrier);
        self.quiet =
            if seen == 0b01 || seen == 0b10 { 0 } else { self.timeout.min(self.quiet + 1) };
        let too_bright = self.glow >= self.longest_glow;
        self.glow += u32::from(seen & 1 == 1 && !self.stalled);
        self.resting = self.resting.saturating_sub(1);
        if stepped {
            (self.glow, self.resting) = (0, self.rest);
        }
        if !self.stalled {
            (self.stalled, self.owes_flash, self.elapsed) = (timed_out || too_bright, timed_out, 0);
        } else if self.elapsed + 1 < self.half_period {
            self.elapsed += 1;
        } else if self.stand_in || timed_out || self.owes_flash {
            (self.stand_in, self.owes_flash, self.elapsed) = (!self.stand_in, false, 0);
        } else {
            self.stalled = seen != 0b10;
        }
    }
}
