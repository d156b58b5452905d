//! One input over a stretch of time, with a bit for each clock edge.

use glowcast_spec::pins::{Change, Pin};

#[derive(Default)]
pub(crate) struct Wave {
    words: Vec<u64>,
}

impl Wave {
    /// The levels `before`, and then what each of `edges` samples on `pin`. That starts at `level`,
    /// which is left as the last of `inputs` has it.
    pub fn draw(
        &mut self,
        before: &[bool],
        pin: Pin,
        level: &mut bool,
        inputs: &[Change],
        edges: u64,
    ) {
        let start = before.len() as u64;
        self.words.clear();
        self.words.resize(((start + edges) / 64 + 1) as usize, 0);
        // First a bit for each flip, then their running parity.
        let mut last = false;
        let mut mark = |at: u64, level: bool| {
            self.words[(at / 64) as usize] ^= u64::from(level != last) << (at % 64);
            last = level;
        };
        (0..).zip(before).for_each(|(at, level)| mark(at, *level));
        mark(start, *level);
        inputs.iter().for_each(|input| mark(start + input.at, pin.is_high(input.levels)));
        *level = last;

        let mut carry = 0;
        for word in &mut self.words {
            *word = (0..6).fold(*word, |bits, power| bits ^ bits << (1 << power)) ^ carry;
            carry = (*word >> 63).wrapping_neg();
        }
    }

    #[inline]
    pub fn at(&self, at: u64) -> bool {
        self.words[(at / 64) as usize] >> (at % 64) & 1 != 0
    }

    /// The first place after `at` that is low, with a high one before it.
    #[inline]
    pub fn fall_after(&self, at: u64) -> Option<u64> {
        self.find(false, self.find(true, at)?)
    }

    #[inline]
    fn find(&self, level: bool, mut from: u64) -> Option<u64> {
        loop {
            let word = self.words.get((from / 64) as usize)?;
            match (if level { *word } else { !word }) >> (from % 64) {
                0 => from = (from | 63) + 1,
                found => return Some(from + u64::from(found.trailing_zeros())),
            }
        }
    }
}
