//! The receiver's settings, and the ranges in which its model holds.

use std::fmt;
use std::ops::RangeInclusive;

use super::Lens;

/// Where the receiver stands and what it is made of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optics {
    /// From the sign to the lens, in meters.
    pub distance_m: f64,
    /// The mean illuminance of the room, in lux.
    pub ambient_lux: f64,
    /// The mains frequency. The room's light flickers at twice this; 0 gives steady light.
    pub mains_hz: f64,
    /// The -3 dB bandwidth of the photodiode and its amplifier.
    pub photodiode_hz: f64,
    /// Seeds the noise: the same seed and light give the same sound.
    pub seed: u64,
    /// The lens. With `None` it is the best for the distance and the panel.
    pub lens: Option<Lens>,
    /// How far the diode is moved from the panel's image toward the lens, which blurs the image and
    /// so widens the view. With `None` it is as far as suits the panel's corners best.
    pub inside_focus_mm: Option<f64>,
    /// From one pixel of the panel to the next.
    pub pitch_mm: f64,
}

impl Default for Optics {
    /// Two meters from the sign, in an office.
    fn default() -> Self {
        Self {
            distance_m: 2.0,
            ambient_lux: 400.0,
            mains_hz: 50.0,
            photodiode_hz: 1e6,
            seed: 0,
            lens: None,
            inside_focus_mm: None,
            pitch_mm: 3.0,
        }
    }
}

impl Optics {
    pub(super) fn check(&self) -> Result<(), OpticsError> {
        let limits = [
            ("distance", self.distance_m, 0.1..=1e3, "m"),
            // Up to full sunlight.
            ("ambient light", self.ambient_lux, 0.0..=120e3, "lux"),
            // Up to an aircraft's supply.
            ("mains frequency", self.mains_hz, 0.0..=400.0, "Hz"),
            ("photodiode bandwidth", self.photodiode_hz, 1e3..=1e9, "Hz"),
            ("defocus", self.inside_focus_mm.unwrap_or(0.0), 0.0..=60.0, "mm"),
            ("pixel pitch", self.pitch_mm, 0.5..=50.0, "mm"),
        ];
        match limits.into_iter().find(|(_, value, range, _)| !range.contains(value)) {
            Some((what, value, range, unit)) => Err(OpticsError { what, value, range, unit }),
            None => Ok(()),
        }
    }
}

/// A value in [`Optics`] is out of range.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the {what} must be from {} to {} {unit}, not {}", range.start(), range.end(), Short(*value))]
pub struct OpticsError {
    what: &'static str,
    value: f64,
    range: RangeInclusive<f64>,
    unit: &'static str,
}

/// Prints a refused number in a few characters, however absurd it is.
pub(crate) struct Short(pub f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = self.0.to_string();
        if plain.len() <= 20 { f.write_str(&plain) } else { write!(f, "{:e}", self.0) }
    }
}
