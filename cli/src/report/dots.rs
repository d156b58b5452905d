//! Paints a display of square dots that are on or off.

use super::Canvas;
use super::canvas::Rgb;

const BEZEL: usize = 12;

pub(crate) struct Dots {
    /// Of the frame, the glass, a dot that is off, and one that is on.
    pub colors: [Rgb; 4],
    pub pitch: usize,
}

impl Dots {
    /// `dot` is `None` where the glass has none.
    pub(crate) fn paint(
        &self,
        (columns, rows): (usize, usize),
        dot: impl Fn(usize, usize) -> Option<bool>,
    ) -> Canvas {
        let (pitch, margin) = (self.pitch, 2 * BEZEL);
        let (width, height) = (columns * pitch + 2 * margin, rows * pitch + 2 * margin);
        let mut canvas = Canvas::new(width, height, self.colors.into());
        (BEZEL..height - BEZEL).for_each(|y| canvas.row_mut(y)[BEZEL..width - BEZEL].fill(1));
        for y in (0..rows * pitch).filter(|y| (y + 1) % pitch != 0) {
            let cells = canvas.row_mut(margin + y)[margin..].chunks_mut(pitch).take(columns);
            for (x, cell) in cells.enumerate() {
                cell[..pitch - 1].fill(dot(x, y / pitch).map_or(1, |is_on| 2 + u8::from(is_on)));
            }
        }
        canvas
    }
}
