//! Tells the time by the sound that a board is playing.

use std::time::Duration;

use glowcast_spec::sign::SAMPLE_HZ;

/// The board's oscillator sets the pace of the sound, so a video must not go by the PC's.
#[derive(Default)]
pub(super) struct SoundClock {
    /// How many samples were queued before the sound's first.
    pub first_sample: Option<u64>,
    played: Option<u64>,
    /// When that sample plays by the PC's clock, in seconds.
    origin: Option<f64>,
}

impl SoundClock {
    /// The board has played this many samples by now. It says so only now and then.
    pub fn note(&mut self, played: u64, now: Duration) {
        if let Some(first) = self.first_sample
            && self.played.replace(played) != Some(played)
        {
            let heard = (played as f64 - first as f64) / f64::from(SAMPLE_HZ);
            self.origin = Some(now.as_secs_f64() - heard);
        }
    }

    /// There is no sound to wait for.
    pub fn run_free(&mut self, now: Duration) {
        self.origin.get_or_insert(now.as_secs_f64());
    }

    /// How far the sound will have got at this time.
    pub fn at(&self, time: Duration) -> Duration {
        let elapsed = self.origin.map_or(0.0, |origin| time.as_secs_f64() - origin);
        Duration::from_secs_f64(elapsed.max(0.0))
    }
}
