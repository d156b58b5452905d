//! The stages that both receivers share: light in, and the times of its flashes out.

use glowcast_spec::time::{Picos, to_seconds};

use super::detector::{Detector, Flash};
use super::photodiode::Photodiode;
use super::{Optics, OpticsError, STEP_TICKS, TICK_HZ};
use crate::dsp::StepSampler;

/// Each stage takes about this many ticks in one go, which is faster than a step at a time.
const BLOCK_TICKS: usize = 2048;

/// A lens, a photodiode and a detector.
#[derive(Clone, Debug)]
pub(super) struct FrontEnd {
    leds: u32,
    light: StepSampler,
    /// How far the light is known, in ticks.
    known: f64,
    /// The ticks that the stages have yet to take.
    block: Vec<f32>,
    photodiode: Photodiode,
    detector: Detector,
}

impl FrontEnd {
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        optics.check()?;
        let photodiode = Photodiode::new(optics);
        let (light, detector) = (StepSampler::default(), Detector::new(&photodiode));
        Ok(Self { leds: 0, light, known: 0.0, block: Vec::new(), photodiode, detector })
    }

    /// The time that the stages have reached, in seconds.
    pub fn now(&self) -> f64 {
        self.detector.now()
    }

    /// From time `at` on, `leds` LEDs are lit. Calls `report` as [`flush`](Self::flush) does, for
    /// some of the flashes before that.
    #[inline]
    pub fn light(&mut self, at: Picos, leds: u32, mut report: impl FnMut(f64, Flash)) {
        let (level, until) = (std::mem::replace(&mut self.leds, leds), to_seconds(at) * TICK_HZ);
        while self.known < until {
            self.known = until.min(self.known + BLOCK_TICKS as f64);
            self.light.fill(level.into(), self.known, &mut self.block);
            if self.block.len() >= BLOCK_TICKS {
                self.flush(&mut report);
            }
        }
    }

    /// Runs up to time `until` with the light as it is, and flushes.
    pub fn advance(&mut self, until: Picos, mut report: impl FnMut(f64, Flash)) {
        self.light(until, self.leds, &mut report);
        self.flush(report);
    }

    /// Runs the steps that are owed. Calls `report` with each flash, and the time when it was known.
    #[inline(never)]
    pub fn flush(&mut self, report: impl FnMut(f64, Flash)) {
        let (steps, _) = self.block.as_chunks_mut::<STEP_TICKS>();
        self.photodiode.run(steps);
        self.detector.run(steps, report);
        let taken = steps.as_flattened().len();
        self.block.drain(..taken);
    }
}
