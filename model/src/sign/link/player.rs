//! Plays queued samples at their rate.

use glowcast_spec::sign::tuning::CLOCKS_PER_SAMPLE;

use crate::fifo::DraftFifo;

#[derive(Default)]
pub(super) struct Player {
    elapsed: u32,
    /// The newest, until it is taken.
    pub sample: Option<i16>,
    pub streaming: bool,
    pub underruns: u8,
}

impl Player {
    /// The edges before the one that plays a sample.
    pub fn idle_for(&self) -> u64 {
        (CLOCKS_PER_SAMPLE - 1 - self.elapsed).into()
    }

    pub fn skip(&mut self, edges: u64) {
        self.elapsed += edges as u32;
    }

    #[inline]
    pub fn tick(&mut self, queue: &mut DraftFifo<i16>) {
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
