//! Finds the flashes in the photodiode's current, whatever their length and strength.
//!
//! It adds up the light over the baseline for as long as that outruns the noise (Page's cumulative
//! sum). So a short, bright flash and a long, dim one are both found by their charge.

use std::array::from_fn;

use super::baseline::Baseline;
use super::gate::Gate;
use super::photodiode::{DECAY, Photodiode};
use super::{STEP_TICKS, Step, TICK_HZ, timing};

// Levels are sums over a step, in standard deviations of such a sum's noise.

/// What each step must give for the sum to grow.
const LEAK: f64 = 1.0;
/// The sum that proves a flash, which noise alone hardly ever reaches, and the lesser one that will
/// do when a flash is due.
const FLASH_SUM: f64 = 10.0;
const DUE_FLASH_SUM: f64 = 4.0;
/// A flash is over once it has fallen this far short, in sum, of half its height.
const END_SUM: f64 = 4.0;
/// Noise never goes this far below the baseline, so the baseline must be too high.
const FLOOR: f64 = -8.0;

/// What is fitted from before a flash seemed to start, and after it seemed to end.
const LEAD_STEPS: u64 = 2;
const TRAIL_STEPS: u64 = 3;
/// 2 us that are sure to be dark after a flash, in which its tail dies away.
const TAIL_STEPS: u64 = 6;
/// 14 us. A longer light is not a flash, and becomes the baseline.
const LONGEST_STEPS: u64 = 44;
const KEPT_STEPS: usize = 64;

/// A flash is reported no more than this many seconds after it starts.
pub(super) const LATENCY_S: f64 =
    (LEAD_STEPS + LONGEST_STEPS + TAIL_STEPS + 2) as f64 * STEP_TICKS as f64 / TICK_HZ;

/// A flash, as measured. Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flash {
    pub start: f64,
    pub end: f64,
    /// The square of how far the noise is likely to have moved `start`.
    pub variance: f64,
}

/// Light that has proved to be a flash.
#[derive(Clone, Copy, Debug)]
struct Sighting {
    /// Its first step, and the one after its last so far.
    from: u64,
    to: u64,
    /// The sums of its steps and of their squares. Their ratio is a height that dark steps at its
    /// ends do not lower.
    sum: f64,
    squares: f64,
    shortfall: f64,
}

impl Sighting {
    fn is_over(&self) -> bool {
        self.shortfall > END_SUM
    }

    fn height(&self) -> f64 {
        self.squares / self.sum
    }

    /// Takes the `level` of the step before `to`.
    fn extend(&mut self, to: u64, level: f64) {
        self.shortfall += LEAK.max(self.height() / 2.0) - level;
        if self.shortfall <= 0.0 {
            (self.to, self.shortfall) = (to, 0.0);
            self.sum += level;
            self.squares += level * level;
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Detector {
    per_amp: f32,
    leak: f64,
    baseline: Baseline,
    gate: Gate,
    /// The latest ticks, less the baseline. It starts with dark ones from before time 0.
    kept: [Step; KEPT_STEPS],
    step: u64,
    /// By how much the latest steps have outrun the leak, and how many they are.
    excess: f64,
    suspects: u32,
    sighting: Option<Sighting>,
}

impl Detector {
    /// One that is settled in the room's light, with its squelch just above the noise.
    pub fn new(photodiode: &Photodiode) -> Self {
        let ticks = STEP_TICKS as f64;
        let per_amp = 1.0 / (photodiode.idle_noise_amps() * ticks.sqrt());
        let (amps, radians) = photodiode.flicker();
        let flicker = amps * ticks * per_amp;
        Self {
            per_amp: per_amp as f32,
            leak: LEAK + 3.0 * flicker * Baseline::lag(radians),
            baseline: Baseline::new(0.0, flicker * radians),
            gate: Gate::default(),
            kept: [[0.0; _]; _],
            step: KEPT_STEPS as u64,
            excess: 0.0,
            suspects: 0,
            sighting: None,
        }
    }

    /// The time that it has reached, in seconds.
    pub fn now(&self) -> f64 {
        seconds(self.step, 0.0)
    }

    /// Takes the current in each tick of `steps`, and reports each flash with the time by then.
    pub fn run(&mut self, mut steps: &[Step], mut report: impl FnMut(f64, Flash)) {
        while !steps.is_empty() {
            if self.sighting.is_none() {
                self.watch(&mut steps);
            } else if let Some(flash) = self.follow(&mut steps) {
                report(self.now(), flash);
            }
        }
    }

    /// Keeps a step, and gives its level.
    #[inline(always)]
    fn take(&mut self, amps: &Step) -> f64 {
        let dark = self.baseline.level as f32 / STEP_TICKS as f32;
        let ticks: Step = from_fn(|tick| amps[tick] * self.per_amp - dark);
        self.kept[self.step as usize % KEPT_STEPS] = ticks;
        self.step += 1;
        self.baseline.coast(self.step);
        level(&ticks)
    }

    /// Takes steps until a flash is sighted.
    fn watch(&mut self, steps: &mut &[Step]) {
        let (mut excess, mut suspects, leak) = (self.excess, self.suspects, self.leak);
        while let Some(amps) = steps.split_off_first() {
            let level = self.take(amps);
            if level < FLOOR * leak {
                self.baseline.level += level;
                continue;
            }
            (excess, suspects) = (excess + (level - leak), suspects + 1);
            if excess > DUE_FLASH_SUM {
                let from = self.step - u64::from(suspects).min(LONGEST_STEPS);
                if excess > FLASH_SUM || self.gate.is_due(from, self.step) {
                    self.sight(from);
                    (excess, suspects) = (0.0, 0);
                    break;
                }
            }
            // The noise decides this, so a branch would be guessed wrong too often.
            let are_dark = u32::from(excess <= 0.0);
            self.baseline.note(f64::from(are_dark) * (excess + leak * f64::from(suspects)));
            suspects &= are_dark.wrapping_sub(1);
            excess = if excess > 0.0 { excess } else { 0.0 };
        }
        (self.excess, self.suspects) = (excess, suspects);
    }

    fn sight(&mut self, from: u64) {
        let levels = (from..self.step).map(|step| level(self.ticks(step)));
        let (sum, squares) = levels.fold((0.0, 0.0), |(a, b), it| (a + it, b + it * it));
        self.sighting = Some(Sighting { from, to: self.step, sum, squares, shortfall: 0.0 });
    }

    /// Takes steps until the sighted flash and its tail are over.
    fn follow(&mut self, steps: &mut &[Step]) -> Option<Flash> {
        let mut sighting = self.sighting.take()?;
        while let Some(amps) = steps.split_off_first() {
            let level = self.take(amps);
            if !sighting.is_over() {
                sighting.extend(self.step, level);
            }
            if !sighting.is_over() && self.step > sighting.from + LONGEST_STEPS {
                self.baseline = Baseline::new(self.baseline.level + level, 0.0);
                return None;
            }
            if sighting.is_over() && self.step > sighting.to + TAIL_STEPS {
                self.baseline.note(self.error_after(sighting.to));
                return Some(self.time(&sighting));
            }
        }
        self.sighting = Some(sighting);
        None
    }

    fn ticks(&self, step: u64) -> &Step {
        &self.kept[step as usize % KEPT_STEPS]
    }

    /// The sum of the steps that follow the `last` of a flash, less its tail. Unlike other darkness,
    /// they count however high they are, so a baseline that is too low recovers.
    fn error_after(&self, last: u64) -> f64 {
        let sum: f64 = (1..=TAIL_STEPS).map(|nth| level(self.ticks(last + nth))).sum();
        let [from, to] = [last, last + TAIL_STEPS].map(|step| self.ticks(step)[STEP_TICKS - 1]);
        sum - f64::from(from - to) * DECAY / (1.0 - DECAY)
    }

    fn time(&mut self, sighting: &Sighting) -> Flash {
        let first = sighting.from - LEAD_STEPS;
        let mut window = [[0.0; STEP_TICKS]; KEPT_STEPS];
        let window = &mut window[..(sighting.to + TRAIL_STEPS - first) as usize];
        (first..)
            .zip(&mut *window)
            .for_each(|(step, ticks)| *ticks = self.ticks(step).map(f64::from));
        let ticks = STEP_TICKS as f64;
        let fit = timing::fit(window.as_flattened_mut(), sighting.height() / ticks);
        self.gate.note(first + (fit.start / ticks) as u64);
        Flash {
            start: seconds(first, fit.start),
            end: seconds(first, fit.end),
            // A tick's noise is that of a step over the root of its ticks.
            variance: timing::variance(fit.height * ticks.sqrt()) / TICK_HZ.powi(2),
        }
    }
}

#[inline]
fn level([a, b, c, d]: &Step) -> f64 {
    f64::from((a + c) + (b + d))
}

/// The time of so many `ticks` after the start of a step.
fn seconds(step: u64, ticks: f64) -> f64 {
    ((step as f64 - KEPT_STEPS as f64) * STEP_TICKS as f64 + ticks) / TICK_HZ
}
