//! Paints frames as an LED panel looks.
//!
//! What has not visibly changed keeps its very pixels and its palette, so that a GIF can leave it out.

use std::collections::HashMap;

use glowcast_spec::sign::{Frame, Palette};

use super::canvas::Rgb;
use super::quantize::{nearest, palette_for};
use super::{Canvas, Lens};

/// The LEDs span about this many pixels, as far as the limits on their pitch allow.
const TARGET_SIZE: (usize, usize) = (768, 576);
const SMALLEST_PITCH: usize = 5;
const LARGEST_PITCH: usize = 40;

pub(super) const PANEL: Rgb = [9, 9, 11];
/// The frame from the outside in: each band's width in pixels and its color.
const BEZEL: [(usize, Rgb); 5] =
    [(1, [74, 77, 86]), (1, [52, 54, 61]), (7, [36, 38, 43]), (1, [2, 2, 3]), (6, PANEL)];

/// A glowing LED takes a brightness that has been painted before, if one is this close: 2 L*.
const SAME_LEVEL: u8 = 5;
/// A flat one's channels move in steps of this, and only for a whole step.
const COLOR_STEP: u8 = 4;
/// Bounds the memory that a long video takes.
const MOST_SPRITES: usize = 20_000;

/// One LED's square, row by row, and how far the palette is from its true colors.
struct Sprite {
    pixels: Vec<u8>,
    error: f32,
}

/// The mean and the worst of the errors of a frame's sprites, in squared steps of sRGB.
#[derive(Clone, Copy, Default)]
struct Fit {
    mean: f32,
    worst: f32,
}

impl Fit {
    fn is_nearly(self, best: Self) -> bool {
        self.mean <= 1.3 * best.mean + 2.0 && self.worst <= 2.0 * best.worst + 30.0
    }
}

/// Paints the frames of one panel in turn.
pub(crate) struct Painter {
    lens: Lens,
    pitch: usize,
    /// Each ring of an LED with its share of the square, and the ring of each pixel.
    rings: Vec<(f32, f32)>,
    square: Vec<usize>,
    levels: Vec<u8>,
    /// The color that each LED was last given.
    shown: Vec<Rgb>,
    palette: Vec<Rgb>,
    most_colors: usize,
    /// How well the palette suited the frame that it was made for.
    fit: Fit,
    sprites: HashMap<Rgb, Sprite>,
}

impl Painter {
    pub(crate) fn new((columns, rows): (usize, usize), panel: Palette, lens: Lens) -> Self {
        let pitch = (TARGET_SIZE.0 / columns.max(1)).min(TARGET_SIZE.1 / rows.max(1));
        let pitch = pitch.clamp(SMALLEST_PITCH, LARGEST_PITCH);
        let pixel = 1.0 / pitch as f32;
        let from_center = |at: usize| (at as f32 + 0.5) * pixel - 0.5;
        let mut rings: Vec<(f32, f32)> = Vec::new();
        let mut ring_of = |at: usize| {
            let ring = lens.ring(from_center(at % pitch).hypot(from_center(at / pitch)));
            let index = rings.iter().position(|known| known.0 == ring).unwrap_or(rings.len());
            rings.resize(rings.len().max(index + 1), (ring, 0.0));
            rings[index].1 += pixel * pixel;
            index
        };
        Self {
            lens,
            pitch,
            square: (0..pitch * pitch).map(&mut ring_of).collect(),
            rings,
            levels: vec![u8::MAX],
            shown: vec![[0; 3]; columns * rows],
            palette: BEZEL.map(|(_, color)| color).to_vec(),
            // The rest is for whatever is drawn below the panel.
            most_colors: if panel == Palette::RedGreen { 160 } else { 240 },
            fit: Fit::default(),
            sprites: HashMap::new(),
        }
    }

    /// The panel showing `frame`, which has the panel's width, and its height or less.
    pub(crate) fn paint(&mut self, frame: &Frame) -> Canvas {
        self.steady(frame);
        self.prepare_sprites();
        let (columns, rows, pitch) = (frame.width(), frame.height(), self.pitch);
        let margin: usize = BEZEL.iter().map(|(width, _)| width).sum();
        let (width, height) = (columns * pitch + 2 * margin, rows * pitch + 2 * margin);
        let mut canvas = Canvas::new(width, height, self.palette.clone());
        paint_bezel(&mut canvas);
        for (row, leds) in self.shown.chunks(columns).take(rows).enumerate() {
            let runs = leds.chunk_by(PartialEq::eq);
            let sprites = runs.flat_map(|run| vec![&self.sprites[&run[0]].pixels; run.len()]);
            let sprites: Vec<_> = sprites.collect();
            for y in 0..pitch {
                let cells = canvas.row_mut(margin + row * pitch + y)[margin..].chunks_mut(pitch);
                for (cell, sprite) in cells.zip(&sprites) {
                    cell.copy_from_slice(&sprite[y * pitch..][..pitch]);
                }
            }
        }
        canvas
    }

    /// Takes in the frame, less the changes that are too small to see.
    fn steady(&mut self, frame: &Frame) {
        let mut level = |value: u8| {
            let known = self.levels.iter().copied().find(|it| it.abs_diff(value) <= SAME_LEVEL);
            self.levels.extend(known.is_none().then_some(value));
            known.unwrap_or(value)
        };
        for (shown, &seen) in self.shown.iter_mut().zip(frame.pixels()) {
            *shown = match self.lens {
                Lens::Glowing => seen.map(|value| if value == 0 { 0 } else { level(value) }),
                Lens::Flat if (0..3).all(|i| shown[i].abs_diff(seen[i]) < COLOR_STEP) => *shown,
                Lens::Flat => seen.map(rounded),
            };
        }
    }

    /// Gives every color that is shown a sprite. The palette grows while it can, and is made anew
    /// when it no longer suits.
    fn prepare_sprites(&mut self) {
        if self.sprites.len() > MOST_SPRITES {
            self.sprites.clear();
        }
        let mut sorted = self.shown.clone();
        sorted.sort_unstable();
        let share = |run: &[Rgb]| (run[0], run.len() as f32 / sorted.len() as f32);
        let colors: Vec<_> = sorted.chunk_by(PartialEq::eq).map(share).collect();

        let new = colors.iter().filter(|(color, _)| !self.sprites.contains_key(color));
        let mut grown = self.palette.clone();
        let fits = new.flat_map(|&(color, _)| self.shades(color)).all(|(shade, _)| {
            grown.extend((!grown.contains(&shade)).then_some(shade));
            grown.len() <= self.most_colors
        });
        if fits {
            self.palette = grown;
        }
        if !self.make_sprites(&colors).is_nearly(self.fit) {
            let shades = colors.iter().flat_map(|&(color, share)| {
                self.shades(color).map(move |(shade, area)| (shade, share * area))
            });
            let chosen = palette_for(shades.collect(), self.most_colors - BEZEL.len());
            self.palette.splice(BEZEL.len().., chosen);
            self.sprites.clear();
            self.fit = self.make_sprites(&colors);
        }
    }

    /// Takes colors, each with its share of the LEDs.
    fn make_sprites(&mut self, colors: &[(Rgb, f32)]) -> Fit {
        let mut fit = Fit::default();
        for &(color, share) in colors {
            if !self.sprites.contains_key(&color) {
                self.sprites.insert(color, self.sprite(color));
            }
            let error = self.sprites[&color].error;
            fit = Fit { mean: fit.mean + share * error, worst: fit.worst.max(error) };
        }
        fit
    }

    fn sprite(&self, color: Rgb) -> Sprite {
        let (mut indices, mut error) = (Vec::new(), 0.0);
        for (shade, area) in self.shades(color) {
            let (index, distance) = nearest(&self.palette, shade);
            indices.push(index);
            error += area * distance as f32;
        }
        Sprite { pixels: self.square.iter().map(|&ring| indices[ring]).collect(), error }
    }

    /// The color of each ring of an LED, and its share of the square.
    fn shades(&self, color: Rgb) -> impl Iterator<Item = (Rgb, f32)> {
        let pixel = 1.0 / self.pitch as f32;
        self.rings.iter().map(move |&(ring, area)| (self.lens.shade(color, ring, pixel), area))
    }
}

fn rounded(value: u8) -> u8 {
    value.checked_add(COLOR_STEP / 2).map_or(u8::MAX, |raised| raised / COLOR_STEP * COLOR_STEP)
}

/// Paints the bands as nested rectangles, in the first colors of the palette.
fn paint_bezel(canvas: &mut Canvas) {
    let (width, height) = canvas.size();
    let mut inset = 0;
    for (index, (band, _)) in (0..).zip(BEZEL) {
        (inset..height - inset).for_each(|y| canvas.row_mut(y)[inset..width - inset].fill(index));
        inset += band;
    }
}

pub(super) fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let blend = |from: u8, to: u8| f32::from(from) * (1.0 - share) + f32::from(to) * share;
    std::array::from_fn(|channel| blend(from[channel], to[channel]).round() as u8)
}

#[cfg(test)]
mod tests {
    use glowcast_spec::sign::{Color, Picture};

    use super::*;

    fn stripes(columns: usize, rows: usize) -> Canvas {
        let picture = Picture::from_fn(columns, rows, |x, y| Color::ALL[(x + y) % 8]);
        Painter::new((columns, rows), Palette::Rgb, Lens::Glowing).paint(&(&picture).into())
    }

    fn painter(lens: Lens) -> Painter {
        Painter::new((64, 16), Palette::Rgb, lens)
    }

    /// A pixel of one LED of a panel that is 64 wide.
    fn pixel(canvas: &Canvas, (column, row): (usize, usize), (x, y): (usize, usize)) -> Rgb {
        canvas.palette()[usize::from(canvas.row(16 + 12 * row + y)[16 + 12 * column + x])]
    }

    #[test]
    fn panels_of_any_size_get_a_sensible_canvas() {
        assert_eq!(stripes(64, 16).size(), (800, 224));
        assert_eq!(stripes(8, 4).size(), (352, 192));
        assert_eq!(stripes(256, 64).size(), (1312, 352));
    }

    #[test]
    fn every_pitch_leaves_a_palette_entry_for_transparency() {
        for pitch in SMALLEST_PITCH..=LARGEST_PITCH {
            assert!(stripes(TARGET_SIZE.0 / pitch, 1).palette().len() < 256);
        }
    }

    #[test]
    fn each_led_is_round_and_has_its_color_and_a_hot_center() {
        let canvas = stripes(64, 16);
        for (column, color) in Color::ALL.into_iter().enumerate() {
            let [center, body, corner] =
                [(6, 6), (3, 4), (0, 0)].map(|at| pixel(&canvas, (column, 0), at));
            assert_eq!(body.map(|channel| channel > 128), color.leds(), "{color}");
            assert_eq!(center.iter().all(|&channel| channel > 128), color != Color::Off);
            assert!(corner.iter().all(|&channel| channel < 20) && body != corner, "{color}");
        }
    }

    #[test]
    fn bands_show_and_a_shimmer_too_faint_to_see_does_not() {
        let mut painter = painter(Lens::Glowing);
        let mut paint =
            |reds: [u8; 4]| painter.paint(&Frame::from_fn(64, 16, |_, y| [reds[y % 4], 0, 0]));
        let canvas = paint([255, 243, 180, 90]);
        let reds = [0, 1, 2, 3].map(|row| pixel(&canvas, (0, row), (3, 4))[0]);
        assert!(reds.is_sorted_by(|a, b| a - 8 > *b), "{reds:?}");
        assert!(paint([252, 241, 183, 88]) == canvas && paint([243, 243, 180, 90]) != canvas);
    }

    #[test]
    fn each_scene_in_full_color_gets_a_palette_that_suits_it_and_keeps_it() {
        let mut painter = painter(Lens::Flat);
        for turn in 0..3 {
            let scene = |shift: usize| {
                Frame::from_fn(64, 16, |x, y| {
                    let mut color = [20 + (x + shift) % 64 * 3, 20 + 12 * y, 40].map(|it| it as u8);
                    color.rotate_left(turn);
                    color
                })
            };
            let (frame, canvas) = (scene(0), painter.paint(&scene(0)));
            for (x, y) in (0..64 * 16).map(|at| (at % 64, at / 64)) {
                let (_, distance) = nearest(&[frame.row(y)[x]], pixel(&canvas, (x, y), (6, 6)));
                assert!(distance < 16 * 16, "{distance} at {x}, {y} of scene {turn}");
            }
            let moved = painter.paint(&scene(5));
            assert!(moved.palette() == canvas.palette() && moved != canvas);
        }
    }
}
