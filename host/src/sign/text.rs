//! Shows of one line of text.

use std::time::Duration;

use glowcast_spec::sign::{Frame, Palette};

use super::{Show, ShowError, Stage};
use crate::font::{Edges, Font, Line};

/// The longest text, in Unicode characters.
pub const MAX_TEXT_CHARS: usize = 4_096;

/// The speed of text that scrolls only because it does not fit.
const DEFAULT_PIXELS_PER_S: f64 = 30.0;

impl Show {
    /// Shows a line of text: centered if it fits, else scrolling, unless the stage sets a speed.
    pub fn text(stage: &Stage, font: &Font, text: &str) -> Result<Self, ShowError> {
        stage.check()?;
        if stage.color == stage.background {
            return Err(match stage.color.on_or_off() {
                Some(color) => ShowError::NoContrast { color },
                None => ShowError::NoSrgbContrast { color: stage.color },
            });
        }

        let line = set(stage, stage.height, font, text)?;
        let (width, height) = (line.width(), line.height());
        let too_wide = width > stage.width;
        let speed = stage.scroll.unwrap_or(if too_wide { DEFAULT_PIXELS_PER_S } else { 0.0 });
        let scrolls = speed != 0.0;
        let behind = stage.background.0.map(Frame::to_linear);
        let ink = line.ink().map(|(x, y, share)| (x, y, blend(stage.color.0, behind, share)));
        let strip = stage.place(width, height, scrolls).paint(ink);

        let warnings = [
            line.warning(),
            (too_wide && !scrolls).then(|| cut(width, "wide", stage.width)),
            (height > stage.height).then(|| cut(height, "tall", stage.height)),
        ];
        let warnings = warnings.into_iter().flatten().collect();
        Ok(Self::new(stage, vec![(strip, Duration::ZERO)], speed, warnings))
    }
}

/// Sets `text` in `rows` of the stage.
pub(super) fn set<'a>(
    stage: &Stage,
    rows: usize,
    font: &'a Font,
    text: &str,
) -> Result<Line<'a>, ShowError> {
    let edges = if stage.palette == Palette::TrueColor { Edges::Smooth } else { Edges::Crisp };
    match text.chars().count() {
        ..=MAX_TEXT_CHARS => Ok(Line::new(font, text, rows, edges)),
        length => Err(ShowError::TextTooLong { length }),
    }
}

/// The color of a pixel with `ink` over a `share` of it, and the light `behind` over the rest.
pub(super) fn blend(ink: [u8; 3], behind: [f32; 3], share: f32) -> [u8; 3] {
    std::array::from_fn(|at| {
        Frame::to_srgb(Frame::to_linear(ink[at]) * share + behind[at] * (1.0 - share))
    })
}

/// The warning for text that the panel has no room for.
pub(super) fn cut(size: usize, way: &str, room: usize) -> String {
    format!("the text is {size} pixels {way} and the panel only {room}, so it is cut")
}
