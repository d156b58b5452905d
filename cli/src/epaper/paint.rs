//! Paints the panel: white pigment in front of a dark blue dye.

use crate::report::Canvas;

const DYE: [f64; 3] = [16.0, 24.0, 48.0];
const PIGMENT: [f64; 3] = [240.0, 238.0, 228.0];
const SHADES: u8 = 121;
const FRAME: [u8; 3] = [52, 54, 61];
/// The frame, and with it the dye round the pixels.
const BEZEL: usize = 12;
const MARGIN: usize = BEZEL + 10;
/// A pixel is as large as leaves the panel within this, and at least 2.
const SIDE: usize = 512;

pub(super) fn paint(gray: &[Vec<f64>]) -> Canvas {
    let (columns, rows) = (gray[0].len(), gray.len());
    let scale = (SIDE / columns.max(rows)).max(2);
    let shade = |shade| {
        let share = f64::from(shade) / f64::from(SHADES - 1);
        [0, 1, 2].map(|channel| (DYE[channel] + share * (PIGMENT[channel] - DYE[channel])) as u8)
    };
    let palette = [FRAME].into_iter().chain((0..SHADES).map(shade)).collect();
    let mut canvas = Canvas::new(columns * scale + 2 * MARGIN, rows * scale + 2 * MARGIN, palette);
    let (width, height) = canvas.size();
    (BEZEL..height - BEZEL).for_each(|y| canvas.row_mut(y)[BEZEL..width - BEZEL].fill(1));
    for y in 0..rows * scale {
        let cells = canvas.row_mut(MARGIN + y)[MARGIN..].chunks_mut(scale);
        for (cell, brightness) in cells.zip(&gray[y / scale]) {
            cell.fill(1 + (brightness * f64::from(SHADES - 1)).round() as u8);
        }
    }
    canvas
}

/// The same for a report.
pub(super) fn gray_report(gray: &[Vec<f64>]) -> Vec<Vec<f64>> {
    gray.iter().map(|row| row.iter().map(|it| (it * 1e4).round() / 1e4).collect()).collect()
}
