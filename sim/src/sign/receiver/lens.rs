//! What a photodiode behind a lens gets from each LED of a panel, and from the room.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use super::front_end::noise_amps;
use super::{Optics, OpticsError};

/// The BPW34's chip is a square of this side.
const DIODE_M: f64 = 2.65e-3;
const AMPS_PER_WATT: f64 = 0.35;
/// An LED of 40 mcd at 200 lm/W.
const LED_WATTS_PER_SR: f64 = 0.040 / 200.0;
/// Walls that reflect half of a light of 300 lm/W, for each lux on them.
const WALL_WATTS_PER_SR_M2: f64 = 0.5 / 300.0 / PI;
const TRANSMISSION: f64 = 0.92;
/// The share of a lens's diameter that its mount leaves clear.
const CLEAR: f64 = 0.9;
/// No condenser lens makes a smaller spot.
const SHARPEST_M: f64 = 0.1e-3;

/// What is in front of the photodiode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lens {
    /// Nothing.
    None,
    /// 25 mm across, with a focal length of 20 mm, as Thorlabs' ACL2520U.
    Mm25,
    /// 45 mm and 32 mm, as the ACL4532U.
    Mm45,
    /// 75 mm and 60 mm, as the ACL7560U.
    Mm75,
}

impl Lens {
    const ALL: [Self; 4] = [Self::None, Self::Mm25, Self::Mm45, Self::Mm75];

    /// Its clear aperture and its focal length, in meters.
    fn size(self) -> Option<(f64, f64)> {
        let (across, focal) = match self {
            Self::None => return None,
            Self::Mm25 => (25e-3, 20e-3),
            Self::Mm45 => (45e-3, 32e-3),
            Self::Mm75 => (75e-3, 60e-3),
        };
        Some((CLEAR * across, focal))
    }
}

impl fmt::Display for Lens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["none", "25mm", "45mm", "75mm"][*self as usize])
    }
}

impl FromStr for Lens {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_named = |lens: &Self| [text, &format!("{text}mm")].contains(&&*lens.to_string());
        Self::ALL.into_iter().find(is_named).ok_or("the lenses are none, 25mm, 45mm and 75mm")
    }
}

/// A lens and a photodiode, aimed at the middle of a panel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    /// The one that was asked for, or else the one that hears the panel's corners best.
    pub lens: Lens,
    /// How much nearer to the lens the diode is than the panel's image, in millimeters.
    pub inside_focus_mm: f64,
    /// The photocurrent from the room's light, on average.
    pub room_amps: f64,
    distance_m: f64,
    pitch_m: f64,
    pixels: (usize, usize),
}

impl Sight {
    /// For a panel of this width and height in pixels.
    ///
    /// # Errors
    /// If a value in `optics` is out of range.
    pub fn of(optics: &Optics, pixels: (usize, usize)) -> Result<Self, OpticsError> {
        optics.check()?;
        let lenses = Lens::ALL.into_iter().filter(|&it| optics.lens.is_none_or(|lens| lens == it));
        let sights = lenses.flat_map(|lens| {
            let tries = (0..=150)
                .map(|step| f64::from(step) / 5.0)
                .filter(move |&mm| lens.size().map_or(mm == 0.0, |(_, focal)| mm < 0.6e3 * focal));
            let tries = optics.inside_focus_mm.map_or_else(|| tries.collect(), |mm| vec![mm]);
            tries.into_iter().map(move |mm| Self::new(optics, pixels, lens, mm))
        });
        // Of two that are as good, the first is the smaller lens or the sharper picture.
        let merit = |sight: &Self| sight.weakest_amps() / noise_amps(sight.room_amps);
        let best = sights.reduce(|best, it| if merit(&it) > merit(&best) { it } else { best });
        Ok(best.expect("there is a lens"))
    }

    fn new(optics: &Optics, pixels: (usize, usize), lens: Lens, inside_focus_mm: f64) -> Self {
        let (distance_m, pitch_m) = (optics.distance_m, optics.pitch_mm / 1e3);
        let inside_focus_mm = if lens == Lens::None { 0.0 } else { inside_focus_mm };
        let mut sight = Self { lens, inside_focus_mm, room_amps: 0.0, distance_m, pitch_m, pixels };
        let steradians = sight.places().map_or(PI, |(aperture, _, diode)| {
            TRANSMISSION * PI * (aperture / 2.0 / diode).powi(2).min(1.0)
        });
        let radiance = optics.ambient_lux * WALL_WATTS_PER_SR_M2;
        sight.room_amps = radiance * DIODE_M.powi(2) * steradians * AMPS_PER_WATT;
        sight
    }

    /// The aperture, and how far behind it the image and the diode are.
    fn places(&self) -> Option<(f64, f64, f64)> {
        let (aperture, focal) = self.lens.size()?;
        let image = (focal.recip() - self.distance_m.recip()).recip();
        Some((aperture, image, (image - self.inside_focus_mm / 1e3).max(1e-3)))
    }

    /// How far it sees to each side of its axis, in degrees, to where half of the light is lost.
    pub fn half_field_degrees(&self) -> f64 {
        self.places().map_or(60.0, |(aperture, image, diode)| {
            let blur = aperture * (image - diode) / image;
            (DIODE_M.max(blur) / 2.0 / diode).atan().to_degrees()
        })
    }

    /// The photocurrent from one LED of a corner pixel, which gives the least.
    pub fn weakest_amps(&self) -> f64 {
        self.led_amps(0, 0)
    }

    /// The same for each pixel, row by row.
    pub(crate) fn amps(&self) -> impl Iterator<Item = f64> {
        let (width, height) = self.pixels;
        (0..width * height).map(move |at| self.led_amps(at % width, at / width))
    }

    fn led_amps(&self, column: usize, row: usize) -> f64 {
        let slope = |at: usize, of: usize| {
            (at as f64 + 0.5 - of as f64 / 2.0) * self.pitch_m / self.distance_m
        };
        let (x, y) = (slope(column, self.pixels.0), slope(row, self.pixels.1));
        let area = self.places().map_or(DIODE_M.powi(2), |(aperture, image, diode)| {
            let blur = (aperture * (image - diode) / image).max(SHARPEST_M);
            TRANSMISSION * PI / 4.0 * aperture.powi(2) * on_diode(x * diode, y * diode, blur)
        });
        let cos_4 = (1.0 + x * x + y * y).powi(-2);
        LED_WATTS_PER_SR * cos_4 * area / self.distance_m.powi(2) * AMPS_PER_WATT
    }
}

/// The share of a disc of light that falls on the diode, added up in strips.
fn on_diode(x: f64, y: f64, diameter: f64) -> f64 {
    const STRIPS: u32 = 24;
    let (radius, edge) = (diameter / 2.0, DIODE_M / 2.0);
    let span = |center: f64, half: f64| ((center - half).max(-edge), (center + half).min(edge));
    let (left, right) = span(x, radius);
    let width = (right - left).max(0.0) / f64::from(STRIPS);
    let strips = (0..STRIPS).map(|strip| {
        let off = left + width * (f64::from(strip) + 0.5) - x;
        let (bottom, top) = span(y, (radius * radius - off * off).max(0.0).sqrt());
        (top - bottom).max(0.0) * width
    });
    (strips.sum::<f64>() / (PI * radius * radius)).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sight(distance_m: f64, lens: Option<Lens>, inside_focus_mm: Option<f64>) -> Sight {
        let optics = Optics { distance_m, lens, inside_focus_mm, ..Optics::default() };
        Sight::of(&optics, (64, 32)).unwrap()
    }

    #[test]
    fn a_lens_that_takes_in_the_whole_panel_gathers_what_falls_on_its_aperture() {
        let sight = sight(3.0, None, None);
        assert_eq!((sight.lens, sight.inside_focus_mm), (Lens::Mm45, 0.0));
        // 40 mcd / 200 lm/W / (3 m)^2 x 1288 mm^2 x 0.92 x 0.35 A/W.
        assert!(sight.amps().all(|amps| (amps / 9.2e-9 - 1.0).abs() < 0.01));
        assert!((sight.room_amps / 0.59e-6 - 1.0).abs() < 0.02, "{sight:?}");
        assert!((sight.half_field_degrees() - 2.35).abs() < 0.01);
    }

    #[test]
    fn in_focus_from_too_near_it_sees_only_the_middle_and_out_of_focus_it_sees_all() {
        let seen = |sight: Sight| sight.amps().filter(|&amps| amps > 5e-9).count();
        assert_eq!(seen(sight(1.0, Some(Lens::Mm45), Some(0.0))), 28 * 28);
        assert_eq!(seen(sight(1.0, Some(Lens::Mm45), None)), 64 * 32);
    }

    #[test]
    fn a_bare_diode_gets_what_falls_on_its_own_area() {
        let amps = sight(0.15, Some(Lens::None), None).weakest_amps();
        assert!((amps / 9.8e-9 - 1.0).abs() < 0.02, "{amps}");
    }

    #[test]
    fn a_disc_is_cut_by_the_edges_of_the_diode() {
        let (edge, close) = (DIODE_M / 2.0, |a: f64, b: f64| (a - b).abs() < 0.01);
        assert!(close(on_diode(edge, 0.0, 1e-3), 0.5) && close(on_diode(edge, edge, 1e-3), 0.25));
        assert!(close(on_diode(0.0, 0.0, 2.0 * DIODE_M), 1.0 / PI));
    }
}
