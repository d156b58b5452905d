//! The front panel around a display: rectangles and labels, for sliders, keys and lamps.
//!
//! Whatever falls outside the canvas is left out.

use std::convert::Infallible;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::iso_8859_1::FONT_7X13;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};

use super::palette::{Ink, palette};
use crate::report::Canvas;

/// The width and height of one character of a label.
pub(crate) const LABEL_CHARACTER: (usize, usize) =
    (FONT_7X13.character_size.width as usize, FONT_7X13.character_size.height as usize);

/// An empty panel, in [`Ink::Case`], for displays of any look.
pub(crate) fn panel(width: usize, height: usize) -> Canvas {
    const { assert!(Ink::Case as u8 == 0, "a new canvas has the first color") };
    Canvas::new(width, height, palette())
}

/// Fills the rectangle whose top left is `at`.
pub(crate) fn rectangle(canvas: &mut Canvas, at: (usize, usize), size: (usize, usize), ink: Ink) {
    fill(canvas, at, size, ink as u8);
}

pub(super) fn fill(canvas: &mut Canvas, (x, y): (usize, usize), size: (usize, usize), index: u8) {
    let (width, height) = canvas.size();
    for y in y..height.min(y + size.1) {
        canvas.row_mut(y)[width.min(x)..width.min(x + size.0)].fill(index);
    }
}

/// Writes Latin-1 `text` with its top left `at`.
pub(crate) fn label(canvas: &mut Canvas, at: (usize, usize), text: &str, ink: Ink) {
    let style = MonoTextStyle::new(&FONT_7X13, BinaryColor::On);
    let text =
        Text::with_baseline(text, Point::new(at.0 as i32, at.1 as i32), style, Baseline::Top);
    let Ok(_) = text.draw(&mut Pen { canvas, ink });
}

struct Pen<'a> {
    canvas: &'a mut Canvas,
    ink: Ink,
}

impl OriginDimensions for Pen<'_> {
    fn size(&self) -> Size {
        let (width, height) = self.canvas.size();
        Size::new(width as u32, height as u32)
    }
}

impl DrawTarget for Pen<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(at, _) in pixels {
            if let (Ok(x), Ok(y)) = (at.x.try_into(), at.y.try_into()) {
                rectangle(self.canvas, (x, y), (1, 1), self.ink);
            }
        }
        Ok(())
    }
}
