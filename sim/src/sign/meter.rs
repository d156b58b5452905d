//! Measures a test tone in the light or in received sound. `docs/reference/optics.md` gives the method.

use std::sync::Arc;

use glowcast_spec::sign::{AUDIO_BAND_HZ, CARRIER_HZ, DEVIATION_HZ, SAMPLE_HZ};
use glowcast_spec::time::{Picos, to_seconds};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::dsp;

const BAND_FROM_HZ: f64 = 20.0;
/// The Kaiser window leaks less than -120 dB beyond its main lobe, which is 5.2 bins each way.
const BETA: f64 = 16.0;
const TONE_BINS: f64 = 6.0;
/// The grid that edges are counted on. Their cubic spline lets what aliases into the band
/// through at (15 / 753)^4, or -136 dB.
const GRID_HZ: f64 = 768_000.0;

/// A shorter signal has too few bins to tell a tone from its surroundings.
const SHORTEST_S: f64 = 0.05;
/// Left out at the start, while buffers fill and filters settle, and at the end.
const HEAD_S: f64 = 0.05;
const TAIL_S: f64 = 0.01;
/// No more than this is analyzed, which bounds the memory used.
const LONGEST_S: f64 = 1.0;

/// What a test tone measures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ToneFigures {
    /// The tone's power over that of everything else from 20 Hz to 15 kHz, unweighted.
    pub sinad_db: f64,
    /// How far the tone's peaks move the carrier.
    pub deviation_hz: f64,
    /// The carrier's mean frequency.
    pub carrier_hz: f64,
}

/// Measures the tone that frequency-modulates a square wave, given each edge's time and new
/// level in order. Rising and falling edges are demodulated apart, and the worse result counts.
/// To measure one kind alone, such as the starts of a sign's flashes, leave the other out.
///
/// `None` if the edges span less than 50 ms or too few periods of the tone, or if the tone is
/// outside the band.
pub fn tone_in_edges(edges: &[(Picos, bool)], tone_hz: f64) -> Option<ToneFigures> {
    let tones: Option<Vec<_>> =
        pulse_rates(edges)?.map(|rate| measure(&rate, GRID_HZ, tone_hz)).collect();
    tones?.into_iter().min_by(|a, b| a.sinad_db.total_cmp(&b.sinad_db))
}

/// The level of the loudest tone in the band on either edge, in dB of full deviation. `None` if
/// the edges span less than 50 ms.
pub fn loudest_in_edges(edges: &[(Picos, bool)]) -> Option<f64> {
    let loudest = pulse_rates(edges)?.map(|rate| {
        let (periodogram, bin_hz) = (Periodogram::new(rate.len()), GRID_HZ / rate.len() as f64);
        let (_, powers) = periodogram.without_carrier(&rate);
        let band = (BAND_FROM_HZ / bin_hz) as usize..(f64::from(AUDIO_BAND_HZ) / bin_hz) as usize;
        let lobes = powers[band].windows(2 * TONE_BINS as usize + 1).map(|it| it.iter().sum());
        lobes.fold(0.0, f64::max) / periodogram.noise_bandwidth_bins()
    });
    Some(10.0 * (loudest.fold(0.0, f64::max) / f64::from(DEVIATION_HZ).powi(2)).log10())
}

/// The settled part of what the rising edges carry, and the falling ones, if there are any.
fn pulse_rates(edges: &[(Picos, bool)]) -> Option<impl Iterator<Item = Vec<f64>>> {
    let (first, last) = (edges.first()?.0, edges.last()?.0);
    let (from_s, length_s) = settled(to_seconds(last.saturating_sub(first)))?;
    let levels = [true, false].into_iter().filter(|&level| edges.iter().any(|it| it.1 == level));
    Some(levels.map(move |level| {
        let times = edges.iter().filter(|edge| edge.1 == level);
        pulse_rate(times.map(|edge| to_seconds(edge.0.saturating_sub(first)) - from_s), length_s)
    }))
}

/// Measures the tone in 48 kHz sound in which 1.0 stands for full deviation.
///
/// `None` as for [`tone_in_edges`], and for perfect silence.
pub fn tone_in_audio(samples: &[f32], tone_hz: f64) -> Option<ToneFigures> {
    let sample_hz = f64::from(SAMPLE_HZ);
    let (from_s, length_s) = settled(samples.len() as f64 / sample_hz)?;
    let samples = &samples[(from_s * sample_hz) as usize..][..(length_s * sample_hz) as usize];
    let offsets_hz: Vec<f64> =
        samples.iter().map(|&sample| f64::from(sample) * f64::from(DEVIATION_HZ)).collect();
    let figures = measure(&offsets_hz, sample_hz, tone_hz)?;
    Some(ToneFigures { carrier_hz: figures.carrier_hz + f64::from(CARRIER_HZ), ..figures })
}

/// The start and length of the part to analyze. A short signal gives up less at its ends.
fn settled(total_s: f64) -> Option<(f64, f64)> {
    let (head_s, tail_s) = (HEAD_S.min(total_s / 3.0), TAIL_S.min(total_s / 20.0));
    (total_s >= SHORTEST_S).then(|| (head_s, LONGEST_S.min(total_s - head_s - tail_s)))
}

/// An ideal pulse counter's output in Hz: a unit impulse at each of `times_s`, spread over four
/// points of the grid by a cubic B-spline so that its exact time is kept.
fn pulse_rate(times_s: impl Iterator<Item = f64>, length_s: f64) -> Vec<f64> {
    let mut rate_hz = vec![0.0; (length_s * GRID_HZ) as usize];
    let inner = |x: f64| 4.0 - 6.0 * x.powi(2) + 3.0 * x.powi(3);
    for position in times_s.map(|time_s| time_s * GRID_HZ) {
        let x = position - position.floor();
        let sixths = [(1.0 - x).powi(3), inner(x), inner(1.0 - x), x.powi(3)];
        for (point, sixths) in (position.floor() as i64 - 1..).zip(sixths) {
            if let Some(hz) = usize::try_from(point).ok().and_then(|at| rate_hz.get_mut(at)) {
                *hz += sixths / 6.0 * GRID_HZ;
            }
        }
    }
    rate_hz
}

/// Splits the in-band power of a frequency signal into the tone and the rest.
fn measure(signal_hz: &[f64], sample_hz: f64, tone_hz: f64) -> Option<ToneFigures> {
    let bin_hz = sample_hz / signal_hz.len() as f64;
    let (lobe_hz, top_hz) = (TONE_BINS * bin_hz, f64::from(AUDIO_BAND_HZ));
    if !(BAND_FROM_HZ + lobe_hz..=top_hz).contains(&tone_hz) {
        return None;
    }
    let periodogram = Periodogram::new(signal_hz.len());
    let (carrier_hz, powers) = periodogram.without_carrier(signal_hz);

    let (mut tone, mut rest) = (0.0, 0.0);
    for (bin, power) in powers.into_iter().enumerate() {
        let hz = bin as f64 * bin_hz;
        if (hz - tone_hz).abs() <= lobe_hz {
            tone += power;
        } else if (BAND_FROM_HZ..=top_hz).contains(&hz) {
            rest += power;
        }
    }
    (tone > 0.0).then(|| ToneFigures {
        sinad_db: 10.0 * (tone / rest).log10(),
        deviation_hz: (tone / periodogram.noise_bandwidth_bins()).sqrt(),
        carrier_hz,
    })
}

/// A windowed FFT of one length.
struct Periodogram {
    window: Vec<f64>,
    fft: Arc<dyn Fft<f64>>,
}

impl Periodogram {
    fn new(len: usize) -> Self {
        // Scaled so that a sine of amplitude 1, centered on a bin, reads 1 there.
        let mut window = dsp::kaiser(len, BETA);
        let scale = 2.0 / window.iter().sum::<f64>();
        window.iter_mut().for_each(|weight| *weight *= scale);
        Self { window, fft: FftPlanner::new().plan_fft_forward(len) }
    }

    /// The squared amplitude in each bin below half the sample rate.
    fn powers(&self, block: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        let mut bins: Vec<Complex64> =
            block.zip(&self.window).map(|(sample, weight)| (sample * weight).into()).collect();
        self.fft.process(&mut bins);
        bins.into_iter().take(self.window.len() / 2).map(|bin| bin.norm_sqr())
    }

    /// A signal's mean, and the [`Self::powers`] of the rest.
    fn without_carrier(&self, signal_hz: &[f64]) -> (f64, Vec<f64>) {
        let weighted = signal_hz.iter().zip(&self.window).map(|(hz, weight)| hz * weight);
        let carrier_hz = weighted.sum::<f64>() / self.window.iter().sum::<f64>();
        (carrier_hz, self.powers(signal_hz.iter().map(|hz| hz - carrier_hz)).collect())
    }

    /// The sum of [`Self::powers`] for a sine of amplitude 1.
    fn noise_bandwidth_bins(&self) -> f64 {
        self.window.len() as f64 * self.window.iter().map(|weight| weight * weight).sum::<f64>()
            / 4.0
    }
}

/// The mean spectrum of 48 kHz sound of any length, in constant memory (Welch's method).
pub struct Spectrum {
    periodogram: Periodogram,
    block: Vec<f32>,
    power_sums: Vec<f64>,
    blocks: u64,
}

impl Default for Spectrum {
    fn default() -> Self {
        Self {
            periodogram: Periodogram::new(Self::BLOCK),
            block: Vec::with_capacity(Self::BLOCK),
            power_sums: vec![0.0; Self::BLOCK / 2],
            blocks: 0,
        }
    }
}

impl Spectrum {
    /// 43 ms, for bins 23 Hz apart: about one to a pixel of a plot.
    const BLOCK: usize = 2048;
    /// What silence reads, in place of minus infinity.
    const FLOOR_DBFS: f64 = -140.0;

    /// Takes in more sound.
    pub fn push(&mut self, samples: &[f32]) {
        for &sample in samples {
            self.block.push(sample);
            if self.block.len() == Self::BLOCK {
                let powers = self.periodogram.powers(self.block.iter().copied().map(f64::from));
                self.power_sums.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power);
                self.blocks += 1;
                // Blocks overlap, since the window all but ignores their ends.
                self.block.drain(..Self::BLOCK / 2);
            }
        }
    }

    /// The frequency in Hz and the level of each bin of the audio band. A full-scale sine reads
    /// 0 dB. Empty until 43 ms of sound have come.
    pub fn bins_dbfs(&self) -> Vec<(f64, f64)> {
        if self.blocks == 0 {
            return Vec::new();
        }
        let bin_hz = f64::from(SAMPLE_HZ) / Self::BLOCK as f64;
        let dbfs = |sum: f64| (10.0 * (sum / self.blocks as f64).log10()).max(Self::FLOOR_DBFS);
        (self.power_sums.iter().enumerate())
            .map(|(bin, &sum)| (bin as f64 * bin_hz, dbfs(sum)))
            .filter(|(hz, _)| (BAND_FROM_HZ..=f64::from(AUDIO_BAND_HZ)).contains(hz))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use glowcast_spec::time::{OSCILLATOR_HZ, from_seconds};

    use super::*;
    use crate::sign::vco::test_tone;

    /// The sum of sines given as (Hz, amplitude).
    fn sines(parts: &[(f64, f64)], len: u32) -> Vec<f32> {
        let at = |s: f64| parts.iter().map(|(hz, peak)| peak * (TAU * hz * s).sin()).sum::<f64>();
        (0..len).map(|n| at(f64::from(n) / f64::from(SAMPLE_HZ)) as f32).collect()
    }

    fn on_the_next_clock(at: Picos) -> Picos {
        let clock_hz = f64::from(OSCILLATOR_HZ);
        from_seconds((to_seconds(at) * clock_hz).ceil() / clock_hz)
    }

    #[test]
    fn a_harmonic_counts_and_ultrasound_does_not() {
        let sound = sines(&[(997.0, 0.5), (2_991.0, 0.005), (19_000.0, 0.2)], 9_600);
        let figures = tone_in_audio(&sound, 997.0).unwrap();
        assert!((figures.sinad_db - 40.0).abs() < 0.01, "{figures:?}");
        assert!((figures.deviation_hz - 22_050.0).abs() < 1.0, "{figures:?}");
        assert!((figures.carrier_hz - 100_000.0).abs() < 1.0, "{figures:?}");
    }

    #[test]
    fn a_12_mhz_clock_on_either_edge_limits_sinad_to_52_db() {
        for (milliseconds, clocked, within_db) in [(300, true, 0.5), (60, false, 1.0)] {
            let mut edges = test_tone(997.0, milliseconds);
            for (at, _) in edges.iter_mut().filter(|edge| edge.1 == clocked) {
                *at = on_the_next_clock(*at);
            }
            let figures = tone_in_edges(&edges, 997.0).unwrap();
            assert!((figures.sinad_db - 51.7).abs() < within_db, "{figures:?}");
            assert!((figures.deviation_hz - 39_305.0).abs() < 10.0, "{figures:?}");
            assert!((figures.carrier_hz - 100_000.0).abs() < 1.0, "{figures:?}");
        }
    }

    #[test]
    fn what_cannot_be_measured_gives_no_figures() {
        assert_eq!(tone_in_edges(&[], 997.0), None);
        assert_eq!(tone_in_edges(&test_tone(997.0, 30), 997.0), None);
        assert_eq!(tone_in_audio(&[0.0; 9_600], 997.0), None);
        for tone_hz in [5.0, 20_000.0, f64::NAN] {
            assert_eq!(tone_in_audio(&sines(&[(997.0, 0.5)], 9_600), tone_hz), None);
        }
    }

    #[test]
    fn the_spectrum_shows_a_tone_at_its_level_and_nothing_else() {
        let mut spectrum = Spectrum::default();
        assert_eq!(spectrum.bins_dbfs(), []);
        sines(&[(3_000.0, 0.1)], 9_600).chunks(333).for_each(|piece| spectrum.push(piece));
        let bins = spectrum.bins_dbfs();
        let (hz, dbfs) = bins.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        assert!(*hz == 3_000.0 && (dbfs + 20.0).abs() < 0.01, "{dbfs} dBFS at {hz} Hz");
        assert!(bins.iter().all(|(hz, dbfs)| (hz - 3_000.0).abs() < 150.0 || *dbfs < -120.0));
    }
}
