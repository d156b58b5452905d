//! Shows of one line of text.

use std::time::Duration;

use super::{Show, ShowError, Stage};
use crate::font::{Font, Line};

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

        let line = set(font, text)?;
        let (width, height) = (line.width(), line.height());
        let too_wide = width > stage.width;
        let speed = stage.scroll.unwrap_or(if too_wide { DEFAULT_PIXELS_PER_S } else { 0.0 });
        let scrolls = speed != 0.0;
        let ink = line.ink().map(|(x, y)| (x, y, stage.color.0));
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

pub(super) fn set<'a>(font: &'a Font, text: &str) -> Result<Line<'a>, ShowError> {
    match text.chars().count() {
        ..=MAX_TEXT_CHARS => Ok(Line::new(font, text)),
        length => Err(ShowError::TextTooLong { length }),
    }
}

/// The warning for text that the panel has no room for.
pub(super) fn cut(size: usize, way: &str, room: usize) -> String {
    format!("the text is {size} pixels {way} and the panel only {room}, so it is cut")
}
