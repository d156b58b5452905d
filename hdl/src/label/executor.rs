//! Stands for the patent's processor 63: does one thing at a time, in the order that keeps the LCDs honest.

use glowcast_spec::label::{OVERRIDE_SECONDS, TICK_HZ, records};
use rust_hdl::prelude::*;

use super::Record;
use crate::parts::{Parameter, PresetDff, parameter};

/// Carries out a message: freeze, refresh the LCDs, write, thaw, refresh again, and only then reply.
/// Between messages it spends the ticks of the slow clock.
///
/// The LCDs are not refreshed while frozen, so they hold what their registers had as the
/// latest freeze began, even if those are among the registers being changed.
#[derive(LogicBlock, Default)]
pub(super) struct Executor {
    pub clock: Signal<In, Clock>,
    /// A step in which the archive, the display and the replier are all idle.
    pub free: Signal<In, Bit>,
    /// The slow clock.
    pub tick: Signal<In, Bit>,
    pub held: Signal<In, Bit>,
    pub is_broadcast: Signal<In, Bit>,
    pub freeze: Signal<In, Bit>,
    pub count: Signal<In, Bits<4>>,
    pub first: Signal<In, Bits<8>>,
    pub second: Signal<In, Bits<8>>,
    pub is_valid: Signal<In, Bit>,
    pub target: Signal<In, Record>,
    pub writes: Signal<In, Bit>,
    pub thaws: Signal<In, Bit>,
    pub overrides: Signal<In, Bit>,
    pub restarts: Signal<In, Bit>,
    pub frozen: Signal<In, Bit>,
    pub fails: Signal<In, Bit>,
    pub moves: Signal<In, Bit>,
    pub stored_selection: Signal<In, Bits<16>>,
    pub selection: Signal<Out, Bits<16>>,
    pub status: Signal<Out, Bits<8>>,
    /// Each of the rest is high for one cycle, with `free`.
    pub commit: Signal<Out, Bit>,
    pub record: Signal<Out, Record>,
    pub length: Signal<Out, Bits<4>>,
    /// The record gets the message's data, and not zeros.
    pub with_data: Signal<Out, Bit>,
    pub refresh: Signal<Out, Bit>,
    pub restart: Signal<Out, Bit>,
    pub spend: Signal<Out, Bit>,
    pub reply: Signal<Out, Bit>,
    pub done: Signal<Out, Bit>,
    to_freeze: DFF<Bit>,
    stale: PresetDff<Bit>,
    to_write: DFF<Bit>,
    to_thaw: DFF<Bit>,
    to_reply: DFF<Bit>,
    handling: DFF<Bit>,
    refused: DFF<Bit>,
    fault: DFF<Bit>,
    /// Ticks that came while it was busy. A longer wait than this can count stretches a dwell.
    owed: DFF<Bits<3>>,
    overriding: DFF<Bits<16>>,
    override_left: DFF<Bits<11>>,
    /// The work that is waiting, most urgent in bit 0; then the one piece that is done now.
    waiting: Signal<Local, Bits<8>>,
    chosen: Signal<Local, Bits<8>>,
    accepts: Signal<Local, Bit>,
    expires: Signal<Local, Bit>,
    override_ticks: Parameter<11>,
    freeze_record: Parameter<6>,
}

impl Executor {
    pub fn new() -> Self {
        Self {
            stale: PresetDff::new(true),
            override_ticks: parameter(OVERRIDE_SECONDS * TICK_HZ),
            freeze_record: parameter(records::FREEZE),
            ..Self::default()
        }
    }
}

impl Logic for Executor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, to_freeze, stale, to_write, to_thaw, to_reply, handling);
        dff_setup!(self, clock, refused, fault, owed, overriding, override_left);
        self.waiting.next = bit_cast::<8, 1>(self.to_freeze.q.val().into())
            | (bit_cast::<8, 1>(self.stale.q.val().into()) << 1)
            | (bit_cast::<8, 1>(self.to_write.q.val().into()) << 2)
            | (bit_cast::<8, 1>(self.to_thaw.q.val().into()) << 3)
            | (bit_cast::<8, 1>(self.to_reply.q.val().into()) << 4)
            | (bit_cast::<8, 1>(self.handling.q.val().into()) << 5)
            | (bit_cast::<8, 1>(self.held.val().into()) << 6)
            | (bit_cast::<8, 1>(self.owed.q.val().any().into()) << 7);
        self.chosen.next = 0.into();
        if self.free.val() {
            self.chosen.next = self.waiting.val() & (!self.waiting.val() + 1);
        }
        self.commit.next = (self.chosen.val() & 0b1101).any();
        self.refresh.next = self.chosen.val().get_bit(1);
        self.reply.next = self.chosen.val().get_bit(4);
        self.done.next = self.chosen.val().get_bit(5);
        self.accepts.next = self.chosen.val().get_bit(6) && self.is_valid.val();
        self.spend.next = self.chosen.val().get_bit(7);
        self.expires.next = self.spend.val() && self.override_left.q.val() == 1;
        self.restart.next = self.expires.val() || (self.accepts.val() && self.restarts.val());

        self.with_data.next = self.chosen.val().get_bit(2);
        self.record.next = self.freeze_record.val();
        self.length.next = bit_cast::<4, 1>(self.to_freeze.q.val().into());
        if self.chosen.val().get_bit(2) {
            self.record.next = self.target.val();
            self.length.next = self.count.val();
        }
        self.selection.next = self.stored_selection.val();
        if self.override_left.q.val().any() {
            self.selection.next = self.overriding.q.val();
        }
        self.status.next = bit_cast::<8, 1>(self.frozen.val().into())
            | (bit_cast::<8, 1>(self.override_left.q.val().any().into()) << 1)
            | (bit_cast::<8, 1>(self.refused.q.val().into()) << 2)
            | (bit_cast::<8, 1>(self.fault.q.val().into()) << 3)
            | 0x80;

        if self.chosen.val().get_bit(0) {
            self.to_freeze.d.next = false;
            self.stale.d.next = true;
        } else if self.refresh.val() {
            self.stale.d.next = false;
        } else if self.chosen.val().get_bit(2) {
            self.to_write.d.next = false;
            self.stale.d.next = !self.frozen.val() || self.target.val() == self.freeze_record.val();
        } else if self.chosen.val().get_bit(3) {
            self.to_thaw.d.next = false;
            self.stale.d.next = true;
        } else if self.reply.val() {
            self.to_reply.d.next = false;
        } else if self.done.val() {
            self.handling.d.next = false;
        } else if self.chosen.val().get_bit(6) {
            self.handling.d.next = true;
            self.to_reply.d.next = !self.is_broadcast.val();
            self.refused.d.next = !self.is_valid.val();
            self.fault.d.next = false;
        } else if self.spend.val() {
            self.stale.d.next = !self.frozen.val() && (self.moves.val() || self.expires.val());
            if self.override_left.q.val().any() {
                self.override_left.d.next = self.override_left.q.val() - 1;
            }
        }
        if self.accepts.val() {
            self.to_freeze.d.next = self.freeze.val() && !self.frozen.val();
            self.to_write.d.next = self.writes.val();
            self.to_thaw.d.next = self.thaws.val() && self.frozen.val() && !self.freeze.val();
            if self.overrides.val() {
                self.overriding.d.next = (bit_cast::<16, 8>(self.first.val()) << 8)
                    | bit_cast::<16, 8>(self.second.val());
                self.override_left.d.next = self.override_ticks.val();
                self.stale.d.next = !self.frozen.val();
            }
        }
        if self.fails.val() {
            self.fault.d.next = true;
        }

        if self.spend.val() && !self.tick.val() {
            self.owed.d.next = self.owed.q.val() - 1;
        } else if self.tick.val() && !self.spend.val() && !self.owed.q.val().all() {
            self.owed.d.next = self.owed.q.val() + 1;
        }
    }
}
