//! Finds the edges of the light, whatever its brightness.
//!
//! Each carrier period lights another row, so the brightness jumps at the carrier's own rate. A
//! comparator at a fixed level would cross early on bright rows and late on dim ones, and the
//! picture would be heard. Here a band-pass filter turns each edge into a pulse, and the limiter
//! flips at the pulse's peak, whose time does not depend on its height.

use super::TICK_HZ;

/// The slope of a binomial bell: a linear-phase band-pass around 360 kHz. Its pulses are over
/// within the shortest half period, so one edge does not pull on the next.
const BAND_PASS: [f64; 9] = [1.0, 6.0, 14.0, 14.0, 0.0, -14.0, -14.0, -6.0, -1.0];
/// The squelch, in standard deviations of the noise: a few false edges a second at most.
const SQUELCH_SIGMAS: f64 = 5.0;
/// The threshold also rises by this share of the strongest recent pulse, to stay clear of a
/// bright sign's own shot noise and of the coupling capacitor's droop.
const AGC_SHARE: f64 = 1.0 / 32.0;
/// The AGC forgets in 5 ms, which is many scans.
const AGC_DECAY: f64 = 1.0 - 1.0 / (0.005 * TICK_HZ);

/// An edge is reported no more than this many ticks after it is timed.
pub(super) const LATENCY_TICKS: f64 = 1.5;

#[derive(Clone, Debug)]
pub(super) struct Limiter {
    /// The inputs that the band-pass still needs, newest last.
    amps: Vec<f64>,
    /// Its latest outputs, newest first.
    pulse: [f64; 2],
    squelch: f64,
    strongest: f64,
    /// The sign of the pulse that flips the limiter next.
    awaited: f64,
}

impl Limiter {
    /// A limiter that ignores white noise of `noise_amps` RMS.
    pub(super) fn new(noise_amps: f64) -> Self {
        let noise_gain = BAND_PASS.iter().map(|tap| tap * tap).sum::<f64>().sqrt();
        Self {
            amps: vec![0.0; BAND_PASS.len() - 1],
            pulse: [0.0; _],
            squelch: SQUELCH_SIGMAS * noise_gain * noise_amps,
            strongest: 0.0,
            awaited: 1.0,
        }
    }

    /// Takes the current of each tick in `block`, which it overwrites, and calls `tick` for each.
    /// If the limiter flips, that has how many ticks ago the peak was.
    #[inline]
    pub(super) fn run(&mut self, block: &mut [f64], mut tick: impl FnMut(Option<f64>)) {
        self.amps.extend_from_slice(block);
        for (pulse, amps) in block.iter_mut().zip(self.amps.array_windows::<9>()) {
            *pulse = (0..4).map(|age| BAND_PASS[age] * (amps[8 - age] - amps[age])).sum();
        }
        self.amps.drain(..block.len());

        let Self { pulse: [mut last, mut older], mut strongest, mut awaited, .. } = *self;
        for &pulse in &*block {
            strongest *= AGC_DECAY;
            strongest = if pulse.abs() > strongest { pulse.abs() } else { strongest };
            let [after, peak, before] = [pulse, last, older].map(|pulse| pulse * awaited);
            let threshold = self.squelch + AGC_SHARE * strongest;
            tick(((peak > threshold) & (peak >= before) & (peak > after)).then(|| {
                awaited = -awaited;
                // The top of the parabola through the three points.
                1.0 - 0.5 * (after - before) / (2.0 * peak - before - after)
            }));
            (last, older) = (pulse, last);
        }
        (self.pulse, self.strongest, self.awaited) = ([last, older], strongest, awaited);
    }
}
