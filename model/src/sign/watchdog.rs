//! Stands in for a stopped carrier.

use glowcast_spec::sign::CARRIER_HZ;
use glowcast_spec::sign::tuning::WATCHDOG_TIMEOUT;
use glowcast_spec::time::cycles_in;

pub(super) struct Watchdog {
    timeout: u32,
    half_period: u32,
    /// The carrier at the last three edges, newest in bit 0.
    history: u8,
    quiet: u32,
    pub stalled: bool,
    stand_in: bool,
    elapsed: u32,
}

impl Watchdog {
    pub fn new(clock_hz: u32) -> Self {
        Self {
            timeout: cycles_in(WATCHDOG_TIMEOUT, clock_hz) as u32,
            half_period: clock_hz / (2 * CARRIER_HZ),
            history: 0,
            quiet: 0,
            stalled: true,
            stand_in: false,
            elapsed: 0,
        }
    }

    pub fn lit(&self, carrier: bool) -> bool {
        if self.stalled { self.stand_in } else { carrier }
    }

    #[inline]
    pub fn tick(&mut self, carrier: bool) {
        let timed_out = self.quiet == self.timeout;
        let seen = self.history >> 1 & 0b11;
        self.history = self.history << 1 | u8::from(carrier);
        self.quiet =
            if seen == 0b01 || seen == 0b10 { 0 } else { self.timeout.min(self.quiet + 1) };
        if !self.stalled {
            (self.stalled, self.elapsed) = (timed_out, 0);
        } else if self.elapsed + 1 < self.half_period {
            self.elapsed += 1;
        } else if self.stand_in || timed_out {
            (self.stand_in, self.elapsed) = (!self.stand_in, 0);
        } else {
            self.stalled = seen != 0b10;
        }
    }
}
