//! The sample player and the modulator that it feeds.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::tuning::{CENTER_STEP, CLOCKS_PER_SAMPLE, PHASE_BITS, RAMP_CLOCKS};

use crate::fifo::DraftFifo;

#[derive(Default)]
pub(super) struct Player {
    elapsed: u32,
    /// For one cycle in each sample period.
    pub sample: Option<i16>,
    pub streaming: bool,
    pub underruns: u8,
}

impl Player {
    #[inline]
    pub fn tick(&mut self, queue: &mut DraftFifo<i16>) {
        self.sample = None;
        self.elapsed += 1;
        if self.elapsed == CLOCKS_PER_SAMPLE {
            self.elapsed = 0;
            if queue.is_empty() && std::mem::take(&mut self.streaming) {
                self.underruns = self.underruns.wrapping_add(1);
            }
            self.sample = Some(queue.read().unwrap_or(0));
        }
    }
}

#[derive(Default)]
pub(crate) struct BasicModulator {
    previous: i16,
    slope: i32,
    ramp_left: u32,
    /// The step's distance from that of silence.
    deviation: i32,
    phase: u32,
    duty: u8,
}

impl BasicModulator {
    pub fn new(params: &SignParams) -> Self {
        Self { duty: params.duty(), ..Self::default() }
    }

    /// Returns the carrier after this edge.
    #[inline]
    pub fn tick(&mut self, sample: Option<i16>) -> bool {
        let carrier = !((self.phase >> (PHASE_BITS - 8)) as u8) < self.duty;
        self.phase = self.phase.wrapping_add(CENTER_STEP.wrapping_add_signed(self.deviation));
        if let Some(sample) = sample {
            self.slope = i32::from(sample) - i32::from(self.previous);
            (self.previous, self.ramp_left) = (sample, RAMP_CLOCKS);
        } else if self.ramp_left > 0 {
            self.deviation += self.slope;
            self.ramp_left -= 1;
        }
        carrier
    }
}
