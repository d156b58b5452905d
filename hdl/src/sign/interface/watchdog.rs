//! Keeps the scan going, and even, whatever the carrier does. The patent has no such block.

use glowcast_spec::bits_for;
use glowcast_spec::sign::CARRIER_HZ;
use glowcast_spec::sign::tuning::{LONGEST_GLOW, WATCHDOG_TIMEOUT, rest_clocks};
use glowcast_spec::time::cycles_in;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Synchronizer, narrow_dff, parameter};

/// Passes the carrier while it runs, and stands in for it while it does not.
///
/// A row is driven for a duty of a few percent, and burns if it stays lit. The stand-in starts with
/// a dark half, and hands back only after a whole dark half and just after the carrier has fallen,
/// so neither change cuts a row's loading short. It is also in charge at power-up, which keeps the
/// panel dark until its latches have been loaded once.
///
/// It also bounds each row's share of the light. A row's turn has a most of light, and every turn
/// has a least length.
#[derive(LogicBlock, Default)]
pub(in crate::sign) struct Watchdog {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub carrier: Signal<In, Bit>,
    /// The carrier or its stand-in. Asynchronous.
    pub lit: Signal<Out, Bit>,
    pub stalled: Signal<Out, Bit>,
    /// One cycle for each step of the scan.
    pub stepped: Signal<In, Bit>,
    /// The last step was long enough ago for the scan to take another.
    pub rested: Signal<Out, Bit>,
    /// Low until the first clock, while `lit` is still settling.
    pub awake: Signal<Out, Bit>,
    sampled: Synchronizer,
    was_high: DFF<Bit>,
    /// Clocks since the carrier's last edge.
    quiet: DFF<Bits<12>>,
    in_charge: PresetDff<Bit>,
    stand_in: DFF<Bit>,
    /// Clocks into the stand-in's half period.
    elapsed: DFF<Bits<12>>,
    /// It took over in the dark, and hands back only after a flash, so that the scan moves on.
    owes_flash: DFF<Bit>,
    /// Clocks of light since the last step.
    glow: DFF<Bits<12>>,
    /// Clocks until the scan is `rested`.
    resting: DFF<Bits<12>>,
    is_resting: DFF<Bit>,
    clocked: DFF<Bit>,
    too_bright: Signal<Local, Bit>,
    timed_out: Signal<Local, Bit>,
    timeout: Parameter<12>,
    half_over: Parameter<12>,
    longest_glow: Parameter<12>,
    rest: Parameter<12>,
}

impl Watchdog {
    pub fn new(clock_hz: u32) -> Self {
        let timeout = cycles_in(WATCHDOG_TIMEOUT, clock_hz);
        let half_over = clock_hz / (2 * CARRIER_HZ) - 1;
        let (longest_glow, rest) = (cycles_in(LONGEST_GLOW, clock_hz), rest_clocks(clock_hz) - 1);
        Self {
            glow: narrow_dff(bits_for(longest_glow)),
            resting: narrow_dff(bits_for(rest.into())),
            longest_glow: parameter(longest_glow),
            rest: parameter(rest),
            quiet: narrow_dff(bits_for(timeout)),
            in_charge: PresetDff::new(true),
            elapsed: narrow_dff(bits_for(half_over.into())),
            timeout: parameter(timeout),
            half_over: parameter(half_over),
            ..Self::default()
        }
    }
}

impl Logic for Watchdog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, quiet, in_charge, stand_in, elapsed, clocked);
        dff_setup!(self, clock, owes_flash, glow, resting, is_resting);
        clock!(self, clock, sampled);
        self.lit.next = (self.carrier.val() && !self.in_charge.q.val()) || self.stand_in.q.val();
        self.stalled.next = self.in_charge.q.val();
        self.awake.next = self.clocked.q.val();
        self.clocked.d.next = true;

        self.sampled.raw.next = self.carrier.val();
        self.was_high.d.next = self.sampled.level.val();
        self.timed_out.next = self.quiet.q.val() == self.timeout.val();
        if self.sampled.level.val() != self.was_high.q.val() {
            self.quiet.d.next = 0.into();
        } else if !self.timed_out.val() {
            self.quiet.d.next = self.quiet.q.val() + 1;
        }

        self.too_bright.next = self.glow.q.val() == self.longest_glow.val();
        self.rested.next = !self.is_resting.q.val();
        self.is_resting.d.next = self.stepped.val() || self.resting.q.val().any();
        if self.stepped.val() {
            self.glow.d.next = 0.into();
            self.resting.d.next = self.rest.val();
        } else {
            if self.resting.q.val().any() {
                self.resting.d.next = self.resting.q.val() - 1;
            }
            if self.sampled.level.val() && !self.in_charge.q.val() && !self.too_bright.val() {
                self.glow.d.next = self.glow.q.val() + 1;
            }
        }

        if !self.in_charge.q.val() {
            self.in_charge.d.next = self.timed_out.val() || self.too_bright.val();
            self.owes_flash.d.next = self.timed_out.val();
            self.elapsed.d.next = 0.into();
        } else if self.elapsed.q.val() != self.half_over.val() {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        } else if self.stand_in.q.val() || self.timed_out.val() || self.owes_flash.q.val() {
            self.owes_flash.d.next = false;
            self.stand_in.d.next = !self.stand_in.q.val();
            self.elapsed.d.next = 0.into();
        } else if self.was_high.q.val() && !self.sampled.level.val() {
            self.in_charge.d.next = false;
        }
    }
}
