//! A PCM1808 ADC as an I2S slave (MD1, MD0 and FMT low), from Texas Instruments' data sheet.

use std::collections::VecDeque;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::SAMPLE_HZ;
use glowcast_spec::sign::pins::{ADC_BCK, ADC_LRCK, ADC_SCKI};
use glowcast_spec::time::{NANOSECOND, Picos, to_seconds};

use crate::Violation;
use crate::engine::Change;

/// From BCK's fall to the next bit, at the most.
pub(super) const OUTPUT_DELAY: Picos = 40 * NANOSECOND;
const LRCK_SETUP: Picos = 50 * NANOSECOND;
const LRCK_HOLD: Picos = 10 * NANOSECOND;
/// 2.048 to 49.152 MHz.
const SCKI_PERIOD: RangeInclusive<Picos> = 20_345..=488_282;
/// After power-up it sends zeros for this many frames.
const WAKE_FRAMES: u32 = 8_960;
/// The samples on each side that make the voltage between two.
const REACH: usize = 24;

/// The same voltage is on both channels.
#[derive(Clone, Debug)]
pub struct Pcm1808 {
    /// What its source is yet to play, at 48 kHz and with full scale at 1. The source starts when the
    /// part has woken, and pauses while this is short.
    pub source: VecDeque<f32>,
    /// How far the source is past the sample at `REACH`.
    fraction: f64,
    levels: Levels,
    /// When SCKI last fell, and rose.
    scki: [Picos; 2],
    scki_period: Picos,
    bck_at: Picos,
    lrck_at: Picos,
    /// When this frame began, and the rises of SCKI and of BCK in it.
    frame: Option<(Picos, u32, u32)>,
    frames: u32,
    sample: u32,
    /// The bits to come, from the top.
    shifter: u32,
}

impl Default for Pcm1808 {
    fn default() -> Self {
        Self {
            source: vec![0.0; REACH].into(),
            fraction: 0.0,
            levels: 0,
            scki: [0; 2],
            scki_period: 0,
            bck_at: 0,
            lrck_at: 0,
            frame: None,
            frames: 0,
            sample: 0,
            shifter: 0,
        }
    }
}

impl Pcm1808 {
    pub(super) const PINS: Levels = ADC_SCKI.mask() | ADC_BCK.mask() | ADC_LRCK.mask();

    /// Returns the level that DOUT goes to, if this moves it on.
    pub(super) fn see(&mut self, Change { at, levels }: Change) -> Result<Option<bool>, Violation> {
        let changed = std::mem::replace(&mut self.levels, levels) ^ levels;
        let fail = |broken, what| Violation::when(broken, at, what);
        if ADC_SCKI.is_high(changed) {
            self.see_scki(at, ADC_SCKI.is_high(levels))?;
        }
        let [bck_moved, bck] = [changed, levels].map(|it| ADC_BCK.is_high(it));
        if ADC_LRCK.is_high(changed) {
            fail(
                bck && (bck_moved || at - self.bck_at < LRCK_HOLD),
                "the ADC's LRCK was not held after BCK rose",
            )?;
            self.lrck_at = at;
            if !ADC_LRCK.is_high(levels) {
                self.begin_frame(at)?;
            }
            // In I2S, a word starts one bit late.
            self.shifter = self.sample << 7;
        }
        if !bck_moved {
            return Ok(None);
        }
        let before = std::mem::replace(&mut self.bck_at, at);
        // What comes before the first edge is no pulse.
        fail(
            before > 0 && 2 * (at - before) < 3 * self.scki_period,
            "a pulse of the ADC's BCK was under 1.5 of SCKI",
        )?;
        if bck {
            fail(at - self.lrck_at < LRCK_SETUP, "the ADC's LRCK had no time to settle")?;
            self.frame.iter_mut().for_each(|frame| frame.2 += 1);
            return Ok(None);
        }
        let bit = self.shifter >> 31 == 1;
        self.shifter <<= 1;
        Ok(Some(bit))
    }

    fn see_scki(&mut self, at: Picos, is_high: bool) -> Result<(), Violation> {
        let [fell, rose] = self.scki;
        self.scki[usize::from(is_high)] = at;
        if !is_high || rose == 0 {
            return Ok(());
        }
        self.scki_period = at - rose;
        self.frame.iter_mut().for_each(|frame| frame.1 += 1);
        let is_even = (40..=60).contains(&(100 * (fell - rose) / self.scki_period));
        let is_right = is_even && SCKI_PERIOD.contains(&self.scki_period);
        Violation::when(!is_right, at, "the ADC's SCKI was not 2 to 49 MHz, and 40 to 60% high")
    }

    fn begin_frame(&mut self, at: Picos) -> Result<(), Violation> {
        let Some((began, scki, bck)) = self.frame.replace((at, 0, 0)) else { return Ok(()) };
        let fail = |broken, what| Violation::when(broken, at, what);
        fail(![256, 384, 512].contains(&scki), "the ADC's frame was not 256, 384 or 512 of SCKI")?;
        fail(![48, 64].contains(&bck), "the ADC's frame was not 48 or 64 of BCK")?;
        self.frames = self.frames.saturating_add(1);
        let volts = if self.frames < WAKE_FRAMES { 0.0 } else { self.play(to_seconds(at - began)) };
        let full = f64::from(1 << 23);
        self.sample = (volts * full).round().clamp(-full, full - 1.0) as i32 as u32 & 0xFF_FFFF;
        Ok(())
    }

    /// The source's voltage, this much later.
    fn play(&mut self, seconds: f64) -> f64 {
        let place = self.fraction + seconds * f64::from(SAMPLE_HZ);
        if self.source.len() <= place as usize + 2 * REACH {
            return 0.0;
        }
        self.source.drain(..place as usize);
        self.fraction = place.fract();
        let share = |(nth, &sample): (usize, &f32)| {
            let off = nth as f64 - REACH as f64 - self.fraction;
            let window = (PI * off / (2 * REACH + 2) as f64).cos().powi(4);
            f64::from(sample)
                * window
                * if off == 0.0 { 1.0 } else { (PI * off).sin() / (PI * off) }
        };
        self.source.iter().take(2 * REACH + 1).enumerate().map(share).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs three frames. `pins` gives SCKI, BCK and LRCK for each 20 ns.
    fn fault(pins: impl Fn(u64) -> [bool; 3]) -> String {
        let mut adc = Pcm1808::default();
        let outcome = (1..3 * 1024).try_for_each(|tick| {
            let [scki, bck, lrck] = pins(tick);
            let levels = ADC_SCKI.put(scki) | ADC_BCK.put(bck) | ADC_LRCK.put(lrck);
            adc.see(Change { at: tick * 20 * NANOSECOND, levels }).map(drop)
        });
        outcome.err().map_or(String::new(), |violation| violation.to_string())
    }

    #[test]
    fn it_refuses_clocks_that_the_data_sheet_does_not_allow() {
        let bit = |tick: u64, nth: u32| tick >> nth & 1 == 1;
        assert_eq!(fault(|t| [bit(t, 1), bit(t, 3), bit(t, 9)]), "");
        assert!(fault(|t| [t % 4 == 0, bit(t, 3), bit(t, 9)]).contains("60% high"));
        assert!(fault(|t| [bit(t, 1), bit(t, 2), bit(t, 9)]).contains("under 1.5"));
        assert!(fault(|t| [bit(t, 1), bit(t, 4), bit(t, 9)]).contains("48 or 64"));
        assert!(fault(|t| [bit(t, 1), bit(t, 3), bit(t, 8)]).contains("256, 384"));
        assert!(fault(|t| [bit(t, 1), bit(t, 3), bit(t + 9, 9)]).contains("settle"));
        assert!(fault(|t| [bit(t, 1), bit(t, 3), bit(t + 8, 9)]).contains("not held"));
    }
}
