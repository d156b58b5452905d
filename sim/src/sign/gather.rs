//! Adds up the light that a photodiode gets from the LEDs of one flash.

use glowcast_spec::time::Picos;

use super::line::{Line, Shape};
use super::receiver::Sight;

/// A flash, as a photocurrent.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Glow {
    pub from: Picos,
    pub until: Picos,
    pub amps: f64,
}

/// How many of the three LEDs of a pixel are on.
const LIT: [f32; 8] = [0., 1., 1., 2., 1., 2., 2., 3.];

/// What one LED gives in each half of the panel, for each column of each row of the scan.
#[derive(Clone, Debug)]
pub(super) struct Gather {
    columns: usize,
    amps: Vec<[f32; 2]>,
}

impl Gather {
    pub fn new(shape: &Shape, sight: &Sight) -> Self {
        let mut amps = vec![[0.0; 2]; shape.columns * shape.scan_rows];
        for (place, led) in shape.places.iter().zip(sight.amps()) {
            amps[place.row * shape.columns + place.column][place.red / 3] = led as f32;
        }
        Self { columns: shape.columns, amps }
    }

    pub fn amps(&self, row: usize, line: &Line) -> f64 {
        let (mut upper, mut lower) = (0.0, 0.0);
        let weights = self.amps.chunks(self.columns).nth(row).unwrap_or_default();
        for (amps, &leds) in weights.iter().zip(&line.0) {
            upper += amps[0] * LIT[usize::from(leds & 7)];
            lower += amps[1] * LIT[usize::from(leds >> 3 & 7)];
        }
        f64::from(upper + lower)
    }
}
