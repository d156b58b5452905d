//! Follows the carrier, and judges it. Times are counts of clock edges since power-up.

use std::collections::VecDeque;

use glowcast_spec::receiver::tuning::{
    CENTER_PERIOD, CROWDED_PENALTY, DARK_WEIGHT, DELAY, FADE_IN_STEP, FADE_OUT_STEP, FLUSH_STEPS,
    FULL_GAIN, HOLD, LIT_WEIGHT, LONGEST_PERIOD, ONE_SHOT, OPEN_SCORE, SHORTEST_PERIOD,
    STEADY_REWARD, TURNING_DOUBT,
};

/// What one cycle says about the carrier.
#[derive(Clone, Copy, Default)]
pub(super) enum Evidence {
    #[default]
    None,
    Steady,
    Missing,
    Crowded,
}

/// Which level of the comparator is taken for darkness.
#[derive(Default)]
pub(super) struct Polarity {
    pub dark: bool,
    doubt: u32,
}

impl Polarity {
    /// Whether it changes its mind.
    #[inline]
    pub fn tick(&mut self, level: bool) -> bool {
        let turns = self.doubt >= TURNING_DOUBT;
        self.doubt = match self.doubt {
            _ if turns => 0,
            doubt if level != self.dark => doubt + LIT_WEIGHT,
            ..16 => 0,
            doubt => doubt - DARK_WEIGHT,
        };
        self.dark ^= turns;
        turns
    }

    /// The edges for which it surely keeps its mind.
    pub fn rests_for(&self) -> u64 {
        (TURNING_DOUBT.saturating_sub(self.doubt) / LIT_WEIGHT).into()
    }

    /// Passes one or more of those.
    pub fn pass(&mut self, level: bool, edges: u32) {
        self.doubt = match self.doubt.saturating_sub(DARK_WEIGHT * (edges - 1)) {
            _ if level != self.dark => self.doubt + LIT_WEIGHT * edges,
            ..16 => 0,
            doubt => doubt - DARK_WEIGHT,
        };
    }
}

/// One pulse for each period, from the starts of the flashes. It is both one-shots long.
pub(super) struct Flywheel {
    last_edge: u64,
    /// When the edge that is held back starts its pulse.
    release: Option<u64>,
    last_pulse: u64,
    pulse_before: u64,
    period: u64,
    /// When each pulse that is still to end comes out of the delay.
    delayed: VecDeque<u64>,
    /// Whether each of the last pulses came from an edge, the latest last.
    were_real: [bool; 4],
}

impl Flywheel {
    pub fn new() -> Self {
        let period = CENTER_PERIOD.into();
        Self {
            last_edge: 0,
            release: None,
            last_pulse: 0,
            pulse_before: 0,
            period,
            delayed: VecDeque::new(),
            were_real: [false; 4],
        }
    }

    /// How many pulses are under way: two at most.
    #[inline]
    pub fn pulses(&self, now: u64) -> i32 {
        let has_started = |nth| self.delayed.get(nth).is_some_and(|&start| now > start);
        i32::from(has_started(0)) + i32::from(has_started(1))
    }

    /// The edges after `now` in which, with no flash, no pulse is made, starts or ends.
    pub fn rests_for(&self, now: u64) -> u64 {
        let due = self.release.unwrap_or(self.last_pulse + self.period);
        let starts = self.delayed.iter().take(2).map(|start| start + 1).filter(|&at| at > now);
        let end = self.delayed.front().map(|start| start + u64::from(2 * ONE_SHOT));
        starts.chain(end).fold(due, u64::min).saturating_sub(now + 1)
    }

    #[inline]
    pub fn tick(&mut self, now: u64, edge: bool) -> Evidence {
        self.delayed.pop_front_if(|start| now == *start + u64::from(2 * ONE_SHOT));
        let mut evidence = Evidence::None;
        if self.release.map_or(now >= self.last_pulse + self.period, |at| at == now) {
            let is_real = self.release.take().is_some();
            evidence = self.start_pulse(now, is_real);
        }
        if edge {
            let is_alone = now - self.last_edge > SHORTEST_PERIOD.into();
            (self.last_edge, self.release) = (now, is_alone.then_some(now + u64::from(HOLD)));
            if !is_alone {
                evidence = Evidence::Crowded;
            }
        }
        evidence
    }

    fn start_pulse(&mut self, now: u64, is_real: bool) -> Evidence {
        // Only now is the last pulse's time settled. The bridge takes a cycle to pass it on.
        let settled = match (self.were_real, is_real) {
            ([.., true, false], true) => (self.pulse_before + now).div_ceil(2),
            _ => self.last_pulse,
        };
        self.delayed.push_back(settled + 1 + u64::from(DELAY));
        self.pulse_before = self.last_pulse;
        let interval = now - std::mem::replace(&mut self.last_pulse, now);
        let (evidence, period) = match (self.were_real, is_real) {
            (_, false) => (Evidence::Missing, self.period),
            ([.., true], true) => (Evidence::Steady, interval),
            ([true, false, true, false], true) => (Evidence::None, self.period + interval),
            _ => (Evidence::None, self.period),
        };
        if period <= LONGEST_PERIOD.into() {
            self.period = period;
        }
        let [_, a, b, c] = self.were_real;
        self.were_real = [a, b, c, is_real];
        evidence
    }
}

pub(super) struct Squelch {
    enabled: bool,
    evidence: Evidence,
    score: u32,
    steps_open: u32,
    pub muted: bool,
    pub gain: u32,
}

impl Squelch {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, evidence: Evidence::None, score: 0, steps_open: 0, muted: enabled, gain: 0 }
    }

    /// The edges after `now` in which, with no evidence, it does nothing.
    pub fn rests_for(&self, now: u64) -> u64 {
        let is_settled = matches!(self.evidence, Evidence::None)
            && self.muted == self.verdict()
            && !(self.muted && self.steps_open > 0);
        let is_fading = self.muted || self.steps_open < FLUSH_STEPS;
        let step = u64::from(if is_fading { FADE_OUT_STEP } else { FADE_IN_STEP });
        if is_settled { step - 1 - now % step } else { 0 }
    }

    /// Whether its score says to mute.
    fn verdict(&self) -> bool {
        match self.score {
            0 => self.enabled,
            OPEN_SCORE => false,
            _ => self.muted,
        }
    }

    #[inline]
    pub fn tick(&mut self, now: u64, evidence: Evidence, jumps: bool) {
        let is_step = now.is_multiple_of(FADE_IN_STEP.into());
        if self.muted || self.steps_open < FLUSH_STEPS {
            self.gain = self.gain.saturating_sub(now.is_multiple_of(FADE_OUT_STEP.into()).into());
        } else if is_step {
            self.gain = FULL_GAIN.min(self.gain + 1);
        }
        self.steps_open =
            if self.muted || jumps { 0 } else { self.steps_open.saturating_add(is_step.into()) };
        self.muted = self.verdict();
        self.score = match std::mem::replace(&mut self.evidence, evidence) {
            Evidence::None => self.score,
            Evidence::Steady => OPEN_SCORE.min(self.score + STEADY_REWARD),
            Evidence::Missing => self.score.saturating_sub(1),
            Evidence::Crowded => self.score.saturating_sub(CROWDED_PENALTY),
        };
    }
}
