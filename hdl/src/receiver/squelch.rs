//! Decides whether there is a carrier, and fades the sound in and out.

use glowcast_spec::receiver::tuning::{
    CROWDED_PENALTY, FADE_IN_STEP, FADE_OUT_STEP, FLUSH_STEPS, FULL_GAIN, OPEN_SCORE, STEADY_REWARD,
};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Keeps a score of how much the light looks like a carrier. It opens at the top of the score's
/// range and closes at the bottom, so it does not flutter in between.
#[derive(LogicBlock, Default)]
pub(super) struct Squelch {
    pub clock: Signal<In, Clock>,
    /// The reports of the flywheel.
    pub steady: Signal<In, Bit>,
    pub missing: Signal<In, Bit>,
    pub crowded: Signal<In, Bit>,
    /// High for one cycle if the beats are about to jump. The sound fades out until that has passed.
    pub jumps: Signal<In, Bit>,
    /// Straight from a flip-flop.
    pub muted: Signal<Out, Bit>,
    /// Moves by one at a time, between 0 and full.
    pub gain: Signal<Out, Bits<9>>,
    /// The reports, a cycle later.
    was_steady: DFF<Bit>,
    was_missing: DFF<Bit>,
    was_crowded: DFF<Bit>,
    score: DFF<Bits<6>>,
    closed: PresetDff<Bit>,
    pace: DFF<Bits<10>>,
    /// The steps of a fade-in that have passed since it opened, until the delay is flushed.
    waited: DFF<Bits<7>>,
    fader: DFF<Bits<9>>,
    enabled: Parameter<1>,
    top: Parameter<6>,
    near_top: Parameter<6>,
    reward: Parameter<6>,
    penalty: Parameter<6>,
    flush: Parameter<7>,
    full: Parameter<9>,
}

const _: () = assert!(FADE_IN_STEP == 1 << 10 && FADE_OUT_STEP == 1 << 7);

impl Squelch {
    /// One that is not `enabled` is always open.
    pub fn new(enabled: bool) -> Self {
        Self {
            closed: PresetDff::new(enabled),
            enabled: parameter(enabled),
            top: parameter(OPEN_SCORE),
            near_top: parameter(OPEN_SCORE - STEADY_REWARD),
            reward: parameter(STEADY_REWARD),
            penalty: parameter(CROWDED_PENALTY),
            flush: parameter(FLUSH_STEPS),
            full: parameter(FULL_GAIN),
            ..Self::default()
        }
    }
}

impl Logic for Squelch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_steady, was_missing, was_crowded, score, closed);
        dff_setup!(self, clock, pace, waited, fader);
        self.was_steady.d.next = self.steady.val();
        self.was_missing.d.next = self.missing.val();
        self.was_crowded.d.next = self.crowded.val();
        if self.was_crowded.q.val() {
            self.score.d.next = self.score.q.val() - self.penalty.val();
            if self.score.q.val() < self.penalty.val() {
                self.score.d.next = 0.into();
            }
        } else if self.was_steady.q.val() {
            self.score.d.next = self.score.q.val() + self.reward.val();
            if self.score.q.val() > self.near_top.val() {
                self.score.d.next = self.top.val();
            }
        } else if self.was_missing.q.val() && self.score.q.val().any() {
            self.score.d.next = self.score.q.val() - 1;
        }
        if self.score.q.val() == self.top.val() {
            self.closed.d.next = false;
        } else if self.score.q.val() == 0 {
            self.closed.d.next = self.enabled.val() == 1;
        }

        self.pace.d.next = self.pace.q.val() + 1;
        if self.closed.q.val() || self.jumps.val() {
            self.waited.d.next = 0.into();
        } else if self.pace.q.val().all() && self.waited.q.val() != self.flush.val() {
            self.waited.d.next = self.waited.q.val() + 1;
        }
        if self.closed.q.val() || self.waited.q.val() != self.flush.val() {
            if self.pace.q.val().get_bits::<7>(0).all() && self.fader.q.val().any() {
                self.fader.d.next = self.fader.q.val() - 1;
            }
        } else if self.pace.q.val().all() && self.fader.q.val() != self.full.val() {
            self.fader.d.next = self.fader.q.val() + 1;
        }
        self.muted.next = self.closed.q.val();
        self.gain.next = self.fader.q.val();
    }
}
