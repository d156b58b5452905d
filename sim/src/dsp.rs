//! The signal processing that the devices and the meter share.

use std::f64::consts::PI;

/// A Kaiser window. Each unit of `beta` lowers the side lobes by about 9 dB.
pub(crate) fn kaiser(len: usize, beta: f64) -> Vec<f64> {
    let middle = (len - 1) as f64 / 2.0;
    let peak = bessel_i0(beta);
    (0..len)
        .map(|n| bessel_i0(beta * (1.0 - (n as f64 / middle - 1.0).powi(2)).sqrt()) / peak)
        .collect()
}

/// The modified Bessel function of order zero, from its power series.
fn bessel_i0(x: f64) -> f64 {
    let terms = (1..).scan(1.0, |term, k| {
        *term *= (x / f64::from(2 * k)).powi(2);
        Some(*term)
    });
    1.0 + terms.take_while(|&term| term > f64::EPSILON).sum::<f64>()
}

/// The taps of a Kaiser-windowed low-pass filter: unity gain, and half that at `cutoff` cycles
/// per sample.
pub(crate) fn low_pass(len: usize, cutoff: f64, beta: f64) -> Vec<f64> {
    let middle = (len - 1) as f64 / 2.0;
    let mut taps = kaiser(len, beta);
    for (n, tap) in taps.iter_mut().enumerate() {
        let angle = 2.0 * PI * cutoff * (n as f64 - middle);
        *tap *= if angle == 0.0 { 1.0 } else { angle.sin() / angle };
    }
    let gain: f64 = taps.iter().sum();
    taps.iter().map(|tap| tap / gain).collect()
}

/// The delay line of an FIR filter.
#[derive(Clone, Debug)]
pub(crate) struct DelayLine {
    /// Two copies of the ring, so that the latest samples are always one slice.
    samples: Vec<f64>,
    newest: usize,
}

impl DelayLine {
    /// A line of `len` zeros.
    pub(crate) fn new(len: usize) -> Self {
        Self { samples: vec![0.0; 2 * len], newest: 0 }
    }

    pub(crate) fn push(&mut self, sample: f64) {
        let len = self.samples.len() / 2;
        self.newest = self.newest.checked_sub(1).unwrap_or(len - 1);
        self.samples[self.newest] = sample;
        self.samples[self.newest + len] = sample;
    }

    /// The filter's output now. The first tap weighs the newest sample.
    pub(crate) fn convolve(&self, taps: &[f64]) -> f64 {
        // Eight sums side by side need not wait for each other.
        let (samples, odd_samples) = self.samples[self.newest..][..taps.len()].as_chunks::<8>();
        let (taps, odd_taps) = taps.as_chunks::<8>();
        let sums = samples.iter().zip(taps).fold([0.0; 8], |sums, (samples, taps)| {
            std::array::from_fn(|lane| sums[lane] + samples[lane] * taps[lane])
        });
        odd_samples.iter().zip(odd_taps).map(|(sample, tap)| sample * tap).chain(sums).sum()
    }
}

/// An RC filter.
#[derive(Clone, Debug)]
pub(crate) struct OnePole {
    gain: f64,
    charge: f64,
}

impl OnePole {
    /// A filter that has long seen the input `settled`.
    pub(crate) fn new(corner_hz: f64, sample_hz: f64, settled: f64) -> Self {
        Self { gain: 1.0 - (-2.0 * PI * corner_hz / sample_hz).exp(), charge: settled }
    }

    #[inline]
    pub(crate) fn low_pass(&mut self, input: f64) -> f64 {
        self.charge += self.gain * (input - self.charge);
        self.charge
    }

    #[inline]
    pub(crate) fn high_pass(&mut self, input: f64) -> f64 {
        input - self.low_pass(input)
    }
}

/// Samples a signal that steps at any time, by its mean over each sample period. The mean keeps
/// the time of a step, which a point sample would round away.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepSampler {
    /// Where the open period starts, and how far the signal is known, in periods.
    start: f64,
    known: f64,
    area: f64,
}

impl StepSampler {
    /// Continues the signal at `level` up to time `until`, in sample periods, and emits each
    /// sample that this completes. A time in the past does nothing.
    #[inline]
    pub(crate) fn extend(&mut self, level: f64, until: f64, mut emit: impl FnMut(f64)) {
        while self.start + 1.0 <= until {
            self.start += 1.0;
            emit(self.area + level * (self.start - self.known));
            (self.known, self.area) = (self.start, 0.0);
        }
        if until > self.known {
            self.area += level * (until - self.known);
            self.known = until;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bessel_function_matches_its_table() {
        assert_eq!(bessel_i0(0.0), 1.0);
        assert!((bessel_i0(5.0) - 27.239_871_823_6).abs() < 1e-9);
    }

    #[test]
    fn a_step_inside_a_period_counts_in_proportion() {
        let (mut sampler, mut samples) = (StepSampler::default(), Vec::new());
        for (level, until) in [(0.0, 1.25), (8.0, 3.5), (100.0, 2.0), (2.0, 4.0)] {
            sampler.extend(level, until, |sample| samples.push(sample));
        }
        assert_eq!(samples, [0.0, 6.0, 8.0, 5.0]);
    }
}
