//! Paints a picture as an LED panel looks.
//!
//! An LED's glow stays inside its own square. Every LED of a color is then the same few rows of
//! pixels, which is what keeps a scrolling GIF small.

use glowcast_spec::sign::{Color, Palette, Picture};

use super::Canvas;
use super::canvas::Rgb;

/// The LEDs span about this many pixels, as far as the limits on their pitch allow.
const TARGET_SIZE: (usize, usize) = (768, 576);
const SMALLEST_PITCH: usize = 5;
const LARGEST_PITCH: usize = 40;

const PANEL: Rgb = [9, 9, 11];
const UNLIT_LENS: Rgb = [33, 32, 35];
/// The frame from the outside in: each band's width in pixels and its color.
const BEZEL: [(usize, Rgb); 5] =
    [(1, [74, 77, 86]), (1, [52, 54, 61]), (7, [36, 38, 43]), (1, [2, 2, 3]), (6, PANEL)];

/// Radii, where the pitch is 1.
const HOT_SPOT_RADIUS: f32 = 0.26;
const LENS_RADIUS: f32 = 0.35;
const GLOW_RADIUS: f32 = 0.70;
/// How bright the glow is at the rim of the lens.
const GLOW: f32 = 0.42;
/// Radii are rounded to this many steps a pitch, so that all eight colors fit one palette.
const RINGS: f32 = 40.0;

/// The panel showing `picture`. Pictures of one size on one kind of panel get the same size and palette.
pub(crate) fn paint(picture: &Picture, panel: Palette) -> Canvas {
    let (columns, rows) = (picture.width(), picture.height());
    let pitch = (TARGET_SIZE.0 / columns.max(1)).min(TARGET_SIZE.1 / rows.max(1));
    let pitch = pitch.clamp(SMALLEST_PITCH, LARGEST_PITCH);
    let margin: usize = BEZEL.iter().map(|(width, _)| width).sum();

    let mut palette = BEZEL.map(|(_, color)| color).to_vec();
    let sprites: Vec<_> =
        panel.colors().iter().map(|&color| sprite(color, pitch, &mut palette)).collect();
    let mut canvas = Canvas::new(columns * pitch + 2 * margin, rows * pitch + 2 * margin, palette);
    paint_bezel(&mut canvas);
    for y in 0..rows * pitch {
        let cells = canvas.row_mut(margin + y)[margin..].chunks_exact_mut(pitch);
        for (cell, &color) in cells.zip(picture.row(y / pitch)) {
            cell.copy_from_slice(&sprites[color as usize][y % pitch * pitch..][..pitch]);
        }
    }
    canvas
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

/// One LED's square, row by row. Its colors are added to `palette`.
fn sprite(color: Color, pitch: usize, palette: &mut Vec<Rgb>) -> Vec<u8> {
    let pixel = 1.0 / pitch as f32;
    let from_center = |at: usize| (at as f32 + 0.5) * pixel - 0.5;
    let mut rings = [None; RINGS as usize];
    (0..pitch * pitch)
        .map(|at| {
            let ring = (from_center(at % pitch).hypot(from_center(at / pitch)) * RINGS).round();
            *rings[ring as usize]
                .get_or_insert_with(|| index_of(shade(color, ring / RINGS, pixel), palette))
        })
        .collect()
}

fn index_of(color: Rgb, palette: &mut Vec<Rgb>) -> u8 {
    let index = palette.iter().position(|&known| known == color).unwrap_or_else(|| {
        palette.push(color);
        palette.len() - 1
    });
    index as u8
}

/// The color at `radius` from an LED's center. The lens's rim is blurred over one `pixel`.
fn shade(color: Color, radius: f32, pixel: f32) -> Rgb {
    let in_lens = ((LENS_RADIUS - radius) / pixel + 0.5).clamp(0.0, 1.0);
    let Some((body, hot_spot)) = tints(color) else {
        return mix(PANEL, UNLIT_LENS, in_lens);
    };
    let glow = ((GLOW_RADIUS - radius) / (GLOW_RADIUS - LENS_RADIUS)).clamp(0.0, 1.0).powi(2);
    let heat = (1.0 - (radius / HOT_SPOT_RADIUS).powi(2)).max(0.0).powi(2);
    mix(mix(PANEL, body, GLOW * glow), mix(body, hot_spot, heat), in_lens)
}

/// A lit LED's own color, and the paler one of its center, where it saturates a camera.
fn tints(color: Color) -> Option<(Rgb, Rgb)> {
    Some(match color {
        Color::Off => return None,
        Color::Red => ([255, 34, 20], [255, 196, 160]),
        Color::Green => ([28, 214, 56], [206, 255, 196]),
        Color::Amber => ([255, 164, 10], [255, 248, 200]),
        Color::Blue => ([40, 88, 255], [186, 216, 255]),
        Color::Magenta => ([244, 48, 226], [255, 210, 252]),
        Color::Cyan => ([20, 214, 236], [214, 255, 255]),
        Color::White => ([216, 222, 236], [255, 255, 255]),
    })
}

pub(super) fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let blend = |from: u8, to: u8| f32::from(from) * (1.0 - share) + f32::from(to) * share;
    std::array::from_fn(|channel| blend(from[channel], to[channel]).round() as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stripes(columns: usize, rows: usize) -> Canvas {
        paint(
            &Picture::from_fn(columns, rows, |column, row| Color::ALL[(column + row) % 8]),
            Palette::Rgb,
        )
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
            let at = |x: usize, y: usize| {
                canvas.palette()[usize::from(canvas.row(16 + y)[16 + 12 * column + x])]
            };
            let (center, body, corner) = (at(6, 6), at(3, 4), at(0, 0));
            assert_eq!(body.map(|channel| channel > 128), color.leds(), "{color}");
            assert_eq!(center.iter().all(|&channel| channel > 128), color != Color::Off);
            assert!(corner.iter().all(|&channel| channel < 20) && body != corner, "{color}");
        }
    }
}
