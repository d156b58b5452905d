//! Measures how well a panel's flashes show a still picture.
//!
//! Lightness is CIE L* of each LED, from 0 to 100, with one gain fitted for the whole panel.

use glowcast_spec::sign::Frame;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};

use super::Flashes;
use super::flashes::HANN;

/// Flicker is what a Hann window of this length lets through, wherever it is put.
const WINDOW: Picos = 25 * MILLISECOND;
const WINDOW_STEP: Picos = 500 * MICROSECOND;
/// A receiver needs 250 ns of light. Three clocks of 12 MHz count, however they are rounded.
const SHORTEST_HEARD: Picos = 249 * NANOSECOND;

/// What a still picture measures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PictureFigures {
    /// How far an LED's lightness over the whole time is from the wanted one, on average.
    pub mean_error: f64,
    /// The same for the worst LED. Standing bands show here.
    pub worst_error: f64,
    /// The most that any LED strays from its own lightness, in a 25 ms Hann window.
    pub flicker: f64,
    /// How long a white LED is lit, as a share of its row's time.
    pub duty: f64,
    /// The share of the flashes that are shorter than 250 ns or have no LED on.
    pub unheard: f64,
}

/// Measures all of `flashes`, which should begin after the picture has settled and last 0.25 s.
///
/// `None` if they span less than 25 ms, or the panel is dark wherever `wanted` is lit.
///
/// ```
/// use glowcast_spec::sign::SignParams;
/// use glowcast_spec::time::MILLISECOND;
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::sign::{Rig, picture_meter::picture_in_flashes};
///
/// let sign = SignParams::default();
/// let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model)?, Rig::new(&sign));
/// rig.run(&mut engine, 20 * MILLISECOND)?;
/// rig.retina().keep_flashes();
/// rig.run(&mut engine, 270 * MILLISECOND)?;
/// let figures = picture_in_flashes(&rig.retina().take_flashes(), &(&sign.test_pattern()).into());
/// assert!(figures.is_some_and(|it| it.worst_error < 1.0 && it.flicker < 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
/// If `wanted` is not the size of the panel.
pub fn picture_in_flashes(flashes: &Flashes, wanted: &Frame) -> Option<PictureFigures> {
    let size = flashes.shape.size;
    assert_eq!((wanted.width(), wanted.height()), size, "the frame must be the panel's size");
    let span = flashes.span().filter(|span| span.end - span.start >= WINDOW)?;
    let expose = |span| flashes.expose(span, HANN).into_flattened();
    let wanted: Vec<f32> =
        wanted.pixels().iter().flatten().map(|&it| Frame::to_linear(it)).collect();

    let mean = expose(span.clone());
    let duty = Some(dot(&mean, &wanted) / dot(&wanted, &wanted)).filter(|&duty| duty > 0.0)?;
    let seen = |share: f32| lightness(f64::from(share) / duty);
    let error = |(&mean, &wanted): (&f32, &f32)| (seen(mean) - lightness(wanted.into())).abs();
    let errors: Vec<f64> = mean.iter().zip(&wanted).map(error).collect();

    let mut ranges: Vec<_> = mean.iter().map(|&mean| (mean, mean)).collect();
    for from in (span.start..=span.end - WINDOW).step_by(WINDOW_STEP as usize) {
        for ((low, high), share) in ranges.iter_mut().zip(expose(from..from + WINDOW)) {
            (*low, *high) = (low.min(share), high.max(share));
        }
    }
    let strays = ranges
        .iter()
        .zip(&mean)
        .map(|(&(low, high), &mean)| (seen(mean) - seen(low)).max(seen(high) - seen(mean)));

    let unheard = flashes.pulses().filter(|&(length, is_lit)| length < SHORTEST_HEARD || !is_lit);
    Some(PictureFigures {
        mean_error: errors.iter().sum::<f64>() / errors.len() as f64,
        worst_error: errors.into_iter().fold(0.0, f64::max),
        flicker: strays.fold(0.0, f64::max),
        duty,
        unheard: unheard.count() as f64 / flashes.pulses().len() as f64,
    })
}

fn dot(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum()
}

/// CIE L* of this much of white's light.
fn lightness(linear: f64) -> f64 {
    if linear > 216.0 / 24389.0 { 116.0 * linear.cbrt() - 16.0 } else { linear * 24389.0 / 27.0 }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::sign::line::{Line, MOST_COLUMNS, Shape};

    /// Scans four rows for 0.25 s. `flash` gives the length in ns and the LEDs, by row and time.
    fn measure(wanted: [u8; 4], flash: impl Fn(usize, f64) -> (f64, u8)) -> Option<PictureFigures> {
        let mut flashes = Flashes::new(Shape::new(8, 4, 4));
        for period in 0..25_000 {
            let (from, row) = (period * 10 * MICROSECOND, period as usize % 4);
            let (ns, leds) = flash(row, period as f64 * 1e-5);
            flashes.push(from, from + (ns * 1e3) as Picos, row, &Line([leds; MOST_COLUMNS]));
        }
        picture_in_flashes(&flashes, &Frame::from_fn(8, 4, |_, y| [wanted[y]; 3]))
    }

    #[track_caller]
    fn assert_figures(figures: Option<PictureFigures>, wanted: [f64; 5]) {
        let it = figures.unwrap();
        let found =
            [it.mean_error, it.worst_error, it.flicker, 100.0 * it.duty, 100.0 * it.unheard];
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 0.03), "{it:?}");
    }

    #[test]
    fn grays_in_proportion_to_their_light_have_no_error_at_any_gain() {
        // sRGB 188 is 50.29% of white's light, and 118 is 18.12%.
        let figures =
            measure([255, 188, 118, 255], |row, _| ([2000.0, 1005.8, 362.3, 2000.0][row], 7));
        assert_figures(figures, [0.0, 0.0, 0.0, 20.0, 0.0]);
    }

    #[test]
    fn bands_are_errors_and_no_flicker() {
        // 1.2 and 0.8 of white are L* 107.27 and 91.68.
        let figures = measure([255; 4], |row, _| ([3600.0, 3000.0, 2400.0, 3000.0][row], 7));
        assert_figures(figures, [3.90, 8.32, 0.0, 30.0, 0.0]);
    }

    #[test]
    fn a_throb_is_flicker_and_no_error_unless_it_is_too_fast_to_see() {
        let throb = |hz: f64| measure([255; 4], |_, t| (3000.0 + 1200.0 * (TAU * hz * t).cos(), 7));
        // The window passes half of 40 Hz, which leaves 0.8 of white at the least.
        assert_figures(throb(40.0), [0.0, 0.0, 8.32, 30.0, 0.0]);
        assert_figures(throb(400.0), [0.0, 0.0, 0.0, 30.0, 0.0]);
    }

    #[test]
    fn dark_and_short_flashes_are_unheard() {
        let flash = |row: usize, _| [(250.0, 7), (250.0, 0), (240.0, 7), (250.0, 7)][row];
        assert_eq!(measure([255, 0, 255, 255], flash).unwrap().unheard, 0.5);
        assert_eq!(measure([0, 255, 0, 0], flash), None);
    }
}
