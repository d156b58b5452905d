//! A serial line that loses and corrupts bytes.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Seeded damage to one direction of a line.
#[derive(Clone, Debug)]
pub struct Noise {
    /// The chance that a byte is lost, from 0 to 1.
    pub lose: f64,
    /// The chance that one of its bits is flipped, from 0 to 1.
    pub corrupt: f64,
    random: Xoshiro256PlusPlus,
}

impl Noise {
    /// A line that does no damage until it is given a chance to.
    pub fn new(seed: u64) -> Self {
        Self { lose: 0.0, corrupt: 0.0, random: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    /// What becomes of a byte.
    ///
    /// # Panics
    /// If a chance is out of range.
    pub fn pass(&mut self, mut byte: u8) -> Option<u8> {
        if self.random.random_bool(self.corrupt) {
            byte ^= 1 << self.random.random_range(0..8);
        }
        (!self.random.random_bool(self.lose)).then_some(byte)
    }
}
