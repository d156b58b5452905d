//! An I2S DAC, and a recorder on its output.

use glowcast_spec::pins::Levels;
use glowcast_spec::receiver::FRAME_HZ;
use glowcast_spec::receiver::pins::{BCLK, LRCLK, SDATA};
use glowcast_spec::sign::SAMPLE_HZ;
use glowcast_spec::time::{NANOSECOND, Picos, SECOND};

use crate::Violation;
use crate::dsp::{self, DelayLine};
use crate::engine::Change;

/// No edge of `bclk`, and no change of the other pins, may come closer than this to its rise.
const MARGIN: Picos = 20 * NANOSECOND;
const SLOT_BITS: u32 = 32;

/// The recorder takes 128 samples for each 125 frames.
const SAMPLES: usize = 128;
const FRAMES: usize = 125;
const _: () = assert!(FRAME_HZ as usize * SAMPLES == SAMPLE_HZ as usize * FRAMES);
/// The reconstruction filter is flat to 15 kHz, and 90 dB down where its images start.
const TAPS: usize = 20;
const BETA: f64 = 9.0;

/// Plays the mean of the two channels, as a mono amplifier does.
#[derive(Clone, Debug)]
pub(super) struct I2sDac {
    levels: Levels,
    last_change: Picos,
    last_rise: Option<Picos>,
    /// The channel whose word is coming in, and the bits so far.
    is_right: bool,
    word: u32,
    bits: u32,
    left: f64,
    last_frame: Option<Picos>,
    frames: DelayLine,
    /// The filter for each place that a sample can have between two frames, and the next place.
    filters: Vec<Vec<f64>>,
    place: usize,
}

impl Default for I2sDac {
    fn default() -> Self {
        let taps = dsp::low_pass(TAPS * SAMPLES, 0.5 / SAMPLES as f64, BETA);
        let filter =
            |place| taps[place..].iter().step_by(SAMPLES).map(|tap| tap * SAMPLES as f64).collect();
        Self {
            levels: 0,
            last_change: 0,
            last_rise: None,
            is_right: false,
            word: 0,
            bits: 0,
            left: 0.0,
            last_frame: None,
            frames: DelayLine::new(TAPS),
            filters: (0..SAMPLES).map(filter).collect(),
            place: 0,
        }
    }
}

impl I2sDac {
    /// Appends to `sound` what this change completes.
    #[inline]
    pub fn see(&mut self, change: Change, sound: &mut Vec<f32>) -> Result<(), Violation> {
        let Change { at, levels } = change;
        let changed = levels ^ std::mem::replace(&mut self.levels, levels);
        if changed & (BCLK.mask() | LRCLK.mask() | SDATA.mask()) == 0 {
            return Ok(());
        }
        let is_soon = self.last_rise.is_some_and(|rise| at < rise + MARGIN);
        Violation::when(is_soon, at, "an I2S pin changed too soon after `bclk` rose")?;
        let before = std::mem::replace(&mut self.last_change, at);
        if !BCLK.is_high(changed & levels) {
            return Ok(());
        }
        let is_late = at < before + MARGIN || LRCLK.is_high(changed) || SDATA.is_high(changed);
        Violation::when(is_late, at, "an I2S pin changed too shortly before `bclk` rose")?;
        self.last_rise = Some(at);
        self.take_bit(at, sound)
    }

    /// A word's last bit comes with the first edge of the other channel.
    fn take_bit(&mut self, at: Picos, sound: &mut Vec<f32>) -> Result<(), Violation> {
        self.word = self.word << 1 | SDATA.get(self.levels) as u32;
        self.bits += 1;
        if LRCLK.is_high(self.levels) == self.is_right {
            return Violation::when(self.bits > SLOT_BITS, at, "an I2S word has over 32 bits");
        }
        let bits = std::mem::take(&mut self.bits);
        Violation::when(bits < SLOT_BITS, at, "an I2S word has under 32 bits")?;
        let level = f64::from(self.word.cast_signed()) / f64::from(1_u32 << 31);
        self.is_right = !self.is_right;
        if self.is_right {
            self.left = level;
            return Ok(());
        }

        let period = self.last_frame.replace(at).map(|last| at - last);
        let is_off =
            period.is_some_and(|it| it.abs_diff(SECOND / u64::from(FRAME_HZ)) > NANOSECOND);
        Violation::when(is_off, at, "an I2S frame is off the sample rate")?;
        self.frames.push(self.left.midpoint(level));
        while let Some(filter) = self.filters.get(self.place) {
            sound.push(self.frames.convolve(filter) as f32);
            self.place += FRAMES;
        }
        self.place -= SAMPLES;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Frames with 0x4000 on the left and 0xE000 on the right, at 3 MHz. The data follows the word
    /// clock by `lag` bits, and changes `setup` before the bit clock rises.
    fn play(slot_bits: u64, lag: u64, setup: Picos) -> Result<f32, Violation> {
        let (mut dac, mut sound) = (I2sDac::default(), Vec::new());
        for bit in 0..100 * slot_bits {
            let (rise, sent) = ((bit + 1) * SECOND / 3_000_000, bit.saturating_sub(lag));
            let word = [0x4000_u64 << 48, 0xE000 << 48][(sent / slot_bits % 2) as usize];
            let data = SDATA.put(word << (sent % slot_bits) >> 63);
            let levels = LRCLK.put(bit / slot_bits % 2) | data;
            dac.see(Change { at: rise - setup, levels }, &mut sound)?;
            dac.see(Change { at: rise, levels: levels | BCLK.mask() }, &mut sound)?;
        }
        Ok(sound[sound.len() - 1])
    }

    #[test]
    fn it_plays_the_mean_of_words_that_lag_the_word_clock_by_one_bit() {
        assert!((play(32, 1, 160 * NANOSECOND).unwrap() - 0.125).abs() < 1e-4);
        assert!((play(32, 0, 160 * NANOSECOND).unwrap() - 0.125).abs() > 0.1);
    }

    #[test]
    fn it_refuses_other_word_lengths_and_data_that_moves_near_the_clock() {
        for (bits, setup_ns, what) in
            [(31, 160, "under"), (33, 160, "over"), (32, 5, "before"), (32, 330, "after")]
        {
            let violation = play(bits, 1, setup_ns * NANOSECOND).unwrap_err();
            assert!(violation.what.contains(what), "{violation}");
        }
    }
}
