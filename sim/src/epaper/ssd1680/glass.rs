//! The pixels of a module, and what a waveform does to them.

use glowcast_spec::time::{MILLISECOND, Picos};

/// Assumed: a pixel moves evenly from one end to the other in this time.
const SATURATION: Picos = 300 * MILLISECOND;

/// How long, and for each of the four pairs of bits in the RAMs: 1 to lighten, -1 to darken, or 0.
pub(super) type Phase = (Picos, [i8; 4]);

#[derive(Clone, Copy, Debug)]
struct Pixel {
    brightness: f64,
    /// How long it has been driven since it was last driven the other way, with that sign.
    run: i64,
}

#[derive(Clone, Debug)]
pub(super) struct Glass {
    pixels: Vec<Pixel>,
    /// The last update: when it began, its phases, and each pixel's brightness before it and its bits.
    last: (Picos, Vec<Phase>, Vec<(f64, u8)>),
    pub longest_run: Picos,
}

fn driven(brightness: f64, way: i8, time: Picos) -> f64 {
    (brightness + f64::from(way) * time as f64 / SATURATION as f64).clamp(0.0, 1.0)
}

impl Glass {
    /// White.
    pub fn new(count: usize) -> Self {
        let pixels = vec![Pixel { brightness: 1.0, run: 0 }; count];
        Self { pixels, last: (0, Vec::new(), vec![(1.0, 0); count]), longest_run: 0 }
    }

    pub fn update(&mut self, at: Picos, phases: Vec<Phase>, bits: impl Iterator<Item = u8>) {
        self.last = (at, phases, self.pixels.iter().map(|it| it.brightness).zip(bits).collect());
        for (pixel, &(_, bits)) in self.pixels.iter_mut().zip(&self.last.2) {
            for &(time, ways) in self.last.1.iter().filter(|it| it.1[usize::from(bits)] != 0) {
                let way = ways[usize::from(bits)];
                let before = if pixel.run.signum() == way.into() { pixel.run } else { 0 };
                *pixel = Pixel {
                    brightness: driven(pixel.brightness, way, time),
                    run: before + i64::from(way) * time as i64,
                };
                self.longest_run = self.longest_run.max(pixel.run.unsigned_abs());
            }
        }
    }

    pub fn at(&self, now: Picos) -> impl Iterator<Item = f64> {
        let (began, phases, before) = &self.last;
        before.iter().map(move |&(brightness, bits)| {
            let step = |(brightness, left): (f64, Picos), &(time, ways): &Phase| {
                (
                    driven(brightness, ways[usize::from(bits)], time.min(left)),
                    left.saturating_sub(time),
                )
            };
            phases.iter().fold((brightness, now.saturating_sub(*began)), step).0
        })
    }
}
