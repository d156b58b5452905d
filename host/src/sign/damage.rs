//! How often the line spoils a byte, and what to do about it.

use glowcast_spec::sign::SAMPLE_HZ;

/// The estimate forgets with this many bytes sent: a fifth of a second or more.
const MEMORY_BYTES: f64 = 80_000.0;
/// A line that spoils more of its bytes than this is bad. One stray error is not enough.
const BAD: f64 = 2e-5;
/// On a bad line, an audio frame has this many samples.
pub(super) const SHORT_FRAME_SAMPLES: usize = 32;
/// With its header, CRC, stuffing and zeros.
const SHORT_FRAME_BYTES: f64 = 2.0 * SHORT_FRAME_SAMPLES as f64 + 10.0;
/// A lost frame stops the sound's frames for a round trip. At 1500 frames a second and 20 ms, this
/// chance of a loss costs a tenth of the line.
const BEARABLE_LOSS: f64 = 1.0 / 300.0;

#[derive(Default)]
pub(super) struct Damage {
    bytes: f64,
    errors: f64,
}

impl Damage {
    pub fn sent(&mut self, bytes: usize) {
        let kept = (-(bytes as f64) / MEMORY_BYTES).exp();
        (self.bytes, self.errors) = (self.bytes * kept + bytes as f64, self.errors * kept);
    }

    /// The board has counted this many more damaged frames.
    pub fn reported(&mut self, frames: u8) {
        self.errors += f64::from(frames);
    }

    pub fn is_bad(&self) -> bool {
        self.errors > 1.0 && self.errors > BAD * self.bytes
    }

    /// How many times to send each audio frame, so that one copy is likely to arrive whole.
    pub fn copies(&self, baud: u32) -> usize {
        if !self.is_bad() {
            return 1;
        }
        let loss = (self.errors / self.bytes * SHORT_FRAME_BYTES).min(0.5);
        let bytes_per_s = f64::from(SAMPLE_HZ) / SHORT_FRAME_SAMPLES as f64 * SHORT_FRAME_BYTES;
        let room = f64::from(baud / 10) / bytes_per_s;
        BEARABLE_LOSS.log(loss).ceil().min(room).max(1.0) as usize
    }
}
