//! Draws a sunset over a lake, as seen from a train along its shore.
//!
//! Lengths are in heights of the panel: `x` counts from its middle, and `y` down from its top.
//! Colors are mixed as linear light. All that moves goes through whole cycles in one loop.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use glowcast_spec::sign::Frame;

type Light = [f32; 3];

const HORIZON: f32 = 0.72;
const SUN_Y: f32 = 0.585;
const SUN_RADIUS: f32 = 0.165;
/// Stars that were lower would pass for accents on the text.
const STARS_END: f32 = 0.1;
/// Outlines are measured at this many places across a pixel, so that they glide.
const SLICES: usize = 4;

struct Paints {
    /// From the top of the panel down to the horizon.
    sky: [Light; 7],
    /// From the top of the disc down.
    sun: [Light; 3],
    glow: Light,
    star: Light,
    /// Far from the sun, and near it.
    cloud: [Light; 2],
    mountains: [Light; 2],
    hills: [Light; 2],
    /// From the horizon down.
    water: [Light; 3],
    glint: Light,
    shore: Light,
}

static PAINTS: LazyLock<Paints> = LazyLock::new(|| {
    let light = |code: u32| [16, 8, 0].map(|shift| Frame::to_linear((code >> shift) as u8));
    Paints {
        sky: [0x0c1250, 0x1e1a6e, 0x4a2088, 0x962c8c, 0xe0456e, 0xff7a45, 0xffb040].map(light),
        sun: [0xfffbd8, 0xffe670, 0xffb030].map(light),
        glow: light(0xff9a3c),
        star: light(0xc8d4ff),
        cloud: [0xd8508c, 0xffb478].map(light),
        mountains: [0x3a1866, 0x962c5c].map(light),
        hills: [0x160e3c, 0x481848].map(light),
        water: [0xb04888, 0x3448a8, 0x0a4880].map(light),
        glint: light(0xffd270),
        shore: light(0x04060f),
    }
});

/// The landscape at one moment.
pub(super) struct Sunset {
    width: usize,
    /// The side of a pixel.
    pixel: f32,
    /// How far through the loop it is, from 0 to 1.
    phase: f32,
    /// The tops of the mountains, the hills and the near shore, across each column.
    outlines: Vec<[[f32; SLICES]; 3]>,
}

impl Sunset {
    pub fn new(width: usize, height: usize, phase: f32) -> Self {
        let mut sunset = Self { width, pixel: 1.0 / height as f32, phase, outlines: Vec::new() };
        let column = |column: usize| {
            let across: [f32; SLICES] = std::array::from_fn(|slice| {
                sunset.x(column as f32 + (slice as f32 + 0.5) / SLICES as f32)
            });
            [
                across.map(mountains),
                across.map(|x| hills(x, phase)),
                across.map(|x| shore(x, phase)),
            ]
        };
        sunset.outlines = (0..width).map(column).collect();
        sunset
    }

    /// The linear light of one pixel.
    pub fn light(&self, column: usize, row: usize) -> Light {
        let y = (row as f32 + 0.5) * self.pixel;
        let far = if y < HORIZON { self.land(column, y) } else { self.lake(column, row, y) };
        let far = mix(far, PAINTS.star, self.star(column, row, y));
        mix(far, PAINTS.shore, self.below(self.outlines[column][2], y))
    }

    fn x(&self, column: f32) -> f32 {
        (column - self.width as f32 / 2.0) * self.pixel
    }

    /// The share of the pixel around `y` that is below an outline.
    fn below(&self, outline: [f32; SLICES], y: f32) -> f32 {
        outline.iter().map(|top| self.cover(y - top)).sum::<f32>() / SLICES as f32
    }

    /// The share of a pixel that a shape covers, if its middle is `depth` inside the edge.
    fn cover(&self, depth: f32) -> f32 {
        (depth / self.pixel + 0.5).clamp(0.0, 1.0)
    }

    /// Everything above the horizon.
    fn land(&self, column: usize, y: f32) -> Light {
        let x = self.x(column as f32 + 0.5);
        let [mountains, hills, _] = self.outlines[column];
        let haze = bell(x / 0.6);
        let light = mix(self.sky(x, y), ramp(&PAINTS.mountains, haze), self.below(mountains, y));
        mix(light, ramp(&PAINTS.hills, haze), self.below(hills, y))
    }

    fn sky(&self, x: f32, y: f32) -> Light {
        let from_sun = x.hypot(y - SUN_Y);
        // The bands of color arch over the sun.
        let light = ramp(&PAINTS.sky, y / HORIZON - 0.1 * (1.0 - bell(x / 0.8)));
        let light = mix(light, PAINTS.glow, 0.75 * bell(x.hypot(1.5 * (y - SUN_Y)) / 0.3));
        let drift = x / 1.5 + self.phase;
        let wisps = wave(drift + 0.1) * bell((y - 0.47) / 0.025)
            + wave(drift + 0.55) * bell((y - 0.39) / 0.025);
        let light = mix(light, ramp(&PAINTS.cloud, bell(x / 0.6)), 0.7 * wisps.clamp(0.0, 1.0));
        let sun = ramp(&PAINTS.sun, 0.5 + (y - SUN_Y) / (2.0 * SUN_RADIUS));
        mix(light, sun, self.cover(SUN_RADIUS - from_sun))
    }

    /// How much a star shines in this pixel.
    fn star(&self, column: usize, row: usize, y: f32) -> f32 {
        let [chance, offset] = [0, 1].map(|draw| random(column + (draw << 12), row));
        if chance > 0.06 || y > STARS_END {
            return 0.0;
        }
        (1.0 - y / STARS_END) * 0.35 * (0.5 + 0.5 * wave(3.0 * self.phase + offset)).powi(2)
    }

    /// The land's reflection, broken by ripples, and the sun's path of glints.
    fn lake(&self, column: usize, row: usize, y: f32) -> Light {
        let (x, nearness) = (self.x(column as f32 + 0.5), (y - HORIZON) / (1.0 - HORIZON));
        let (offset, length) = (random(row, 1), 0.25 + 0.3 * nearness);
        let ripple = 0.6 * wave(x / length + 4.0 * self.phase + offset)
            + 0.4 * wave(x / (0.57 * length) - 3.0 * self.phase + 7.0 * offset);
        let mirrored = self.land(column, HORIZON - (y - HORIZON) * 1.3 + 0.025 * ripple);
        let water = ramp(&PAINTS.water, 1.25 * nearness).map(|light| light * (1.0 + 0.35 * ripple));
        let light = mix(water, mirrored, 0.2 * (1.0 - nearness).powi(2));

        let sway = 0.05 * (0.3 + nearness) * wave(3.0 * self.phase + 0.37 * row as f32);
        let path = bell((x + sway) / (0.14 + 0.07 * nearness));
        let light = mix(light, PAINTS.glow, 0.4 * path * (1.0 - 0.8 * nearness));
        mix(light, PAINTS.glint, (path * (0.75 + ripple) - 0.3 - 0.3 * nearness).clamp(0.0, 1.0))
    }
}

/// Too far off to move. They part around the sun.
fn mountains(x: f32) -> f32 {
    let peaks = 0.17 + 0.06 * zigzag(x / 0.83 + 0.32) + 0.025 * zigzag(x / 0.31 + 0.1);
    HORIZON - peaks * (1.0 - bell(x / 0.42))
}

fn hills(x: f32, phase: f32) -> f32 {
    let along = x / 1.75 + phase;
    HORIZON - 0.025 - 0.04 * wave(along + 0.75) - 0.018 * wave(3.0 * along + 0.1)
}

/// Spits of land with pines on them, which pass in front of it all.
fn shore(x: f32, phase: f32) -> f32 {
    const LENGTH: f32 = 4.0;
    /// The place and the height of each.
    const PINES: [(f32, f32); 6] =
        [(0.7, 0.3), (0.89, 0.44), (2.3, 0.26), (2.94, 0.24), (3.1, 0.42), (3.28, 0.31)];
    let along = (x + phase * LENGTH).rem_euclid(LENGTH);
    let ground = 1.02 - 0.11 * bell((along - 0.9) / 0.4) - 0.12 * bell((along - 2.9) / 0.65);
    let tops = PINES.map(|(place, height)| 0.96 - height + 3.8 * (along - place).abs());
    tops.into_iter().fold(ground, f32::min)
}

fn mix(from: Light, to: Light, share: f32) -> Light {
    std::array::from_fn(|at| from[at] + (to[at] - from[at]) * share)
}

/// The color at `place`, from 0 to 1, along evenly spaced stops.
fn ramp(stops: &[Light], place: f32) -> Light {
    let place = place.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let before = (place as usize).min(stops.len() - 2);
    mix(stops[before], stops[before + 1], place - before as f32)
}

fn wave(cycles: f32) -> f32 {
    (TAU * cycles).sin()
}

/// Like [`wave`], with straight sides.
fn zigzag(cycles: f32) -> f32 {
    4.0 * (cycles.rem_euclid(1.0) - 0.5).abs() - 1.0
}

/// 1 at zero, and next to nothing beyond 2 on either side.
fn bell(x: f32) -> f32 {
    (-(x * x).min(30.0)).exp()
}

/// A number from 0 to 1 that depends only on these two, and shows no pattern in them.
fn random(a: usize, b: usize) -> f32 {
    let stir = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1);
    (stir(stir(stir(a as u32 + 1) ^ b as u32)) >> 8) as f32 / (1 << 24) as f32
}
