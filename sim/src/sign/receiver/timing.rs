//! Times a flash by fitting its whole shape.
//!
//! A threshold is crossed sooner by a stronger flash, and the peak of a filter moves with a short
//! flash's length. Either would make the picture heard. This finds the start, the end and the height
//! that together leave the least square error.

use super::photodiode::DECAY;

/// The most ticks by which an end is moved from its first guess.
const MOVES: usize = 4;

/// The light that explains a window best. Times are in ticks from the window's start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub start: f64,
    pub end: f64,
    pub height: f64,
}

/// Fits a flash of roughly `height` to the ticks of `window`, and overwrites them.
pub(super) fn fit(window: &mut [f64], height: f64) -> Fit {
    let (from, to) = brightest_stretch(window, height / 2.0);
    let mut fit = Fit { start: from as f64, end: to as f64, height };
    // The ticks in which it starts and ends. They and one between are needed for three unknowns.
    let limit = window.len() - 1;
    let mut first = from.saturating_sub(usize::from(to - from < 3)).min(limit - 2);
    let mut last = (to - 1).max(first + 2);
    for _ in 0..=MOVES {
        let [head, height, tail] = levels(&window[first..=last]);
        if height <= 0.0 {
            break;
        }
        let [head, tail] = [head / height, tail / height];
        let (start, end) = (1.0 - head.clamp(0.0, 1.0), tail.clamp(0.0, 1.0));
        fit = Fit { start: first as f64 + start, end: last as f64 + end, height };

        // A tick that is more than full, or less than empty, is the wrong one.
        let tried = (first, last);
        first -= usize::from(head > 1.0 && first > 0);
        last += usize::from(tail > 1.0 && last < limit);
        first += usize::from(head < 0.0 && last - first > 2);
        last -= usize::from(tail < 0.0 && last - first > 2);
        if (first, last) == tried {
            break;
        }
    }
    fit
}

/// The variance of a fitted start, in square ticks, for a flash `height` times as large as the noise
/// of a tick. The first term is the noise on the edge's slope, and the second the chance of taking a
/// whole tick of noise for light.
pub(super) fn variance(height: f64) -> f64 {
    5.0 / height.powi(2) + 30.0 / height.powi(4)
}

/// Runs `window` backward through the photodiode's pole, which is its matched filter. Gives the
/// ticks whose sum is then furthest above `threshold`.
fn brightest_stretch(window: &mut [f64], threshold: f64) -> (usize, usize) {
    let (mut matched, mut sum, mut to) = (0.0, 0.0, window.len());
    let (mut most, mut stretch) = (f64::NEG_INFINITY, (0, 1));
    for (from, tick) in window.iter_mut().enumerate().rev() {
        matched = DECAY * matched + (1.0 - DECAY) * *tick;
        *tick = matched;
        to = if sum > 0.0 { to } else { from + 1 };
        sum = if sum > 0.0 { sum } else { 0.0 } + (matched - threshold);
        if sum > most {
            (most, stretch) = (sum, (from, to));
        }
    }
    stretch
}

/// The light in the first of these matched ticks, in each of those between, and in the last.
fn levels(matched: &[f64]) -> [f64; 3] {
    let between = &matched[1..matched.len() - 1];
    let (first, last) = (matched[0], matched[matched.len() - 1]);
    // Through both poles, light in one tick shows in another n away as `own` times DECAY^n. These
    // are the sums of that between the two ends, from an end to the middle, and within the middle.
    let own = (1.0 - DECAY) / (1.0 + DECAY);
    let far = DECAY.powi(between.len() as i32 + 1);
    let near = (DECAY - far) / (1.0 - DECAY);
    let within = between.len() as f64 / own - 2.0 * near / (1.0 - DECAY);

    let (middle, ends) = (between.iter().sum::<f64>(), first + last);
    let height = ((1.0 + far) * middle - near * ends) / ((1.0 + far) * within - 2.0 * near * near);
    let (sum, difference) =
        ((ends - 2.0 * near * height) / (1.0 + far), (first - last) / (1.0 - far));
    [(sum + difference) / 2.0, height, (sum - difference) / 2.0].map(|level| level / own)
}
