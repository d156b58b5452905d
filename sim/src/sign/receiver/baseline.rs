//! Follows the room's light in the darkness between flashes.
//!
//! A coupling capacitor would sag after a bright row by more than a dim row gives. This loop looks
//! only at the dark, and coasts through each flash on the slope and the curve of the flicker.

/// How much of an error goes into the level, its slope and its curve. The loop stays stable so long
/// as it sees a tenth of the steps.
const GAINS: [f64; 3] = [1.0 / 32.0, 1.0 / 4_096.0, 1.0 / 1_572_864.0];
/// It acts on its errors once in this many steps, so that a step need not wait for the last.
const BATCH: u64 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Baseline {
    pub level: f64,
    slope: f64,
    curve: f64,
    /// The errors that it has yet to act on.
    error: f64,
}

impl Baseline {
    /// One at `level`, that moves by `slope` in each step.
    pub fn new(level: f64, slope: f64) -> Self {
        Self { level, slope, curve: 0.0, error: 0.0 }
    }

    /// How far it lags behind a flicker of amplitude 1, that turns so many radians in a step.
    pub fn lag(radians: f64) -> f64 {
        radians.powi(3) / GAINS[2]
    }

    /// Goes on to this `step` from the one before.
    #[inline]
    pub fn coast(&mut self, step: u64) {
        self.level += self.slope;
        if step.is_multiple_of(BATCH) {
            let error = std::mem::take(&mut self.error);
            self.level += GAINS[0] * error;
            self.slope += GAINS[1] * error + BATCH as f64 * self.curve;
            self.curve += GAINS[2] * error;
        }
    }

    /// Takes the sum of its errors in steps that have proved to be dark.
    #[inline]
    pub fn note(&mut self, error: f64) {
        self.error += error;
    }
}
