//! The show that needs no file: a line of text over a moving landscape.

use std::time::Duration;

use glowcast_spec::sign::Frame;

use super::sunset::Sunset;
use super::{MAX_SHOW_PIXELS, Show, ShowError, Stage, text};
use crate::font::Font;

const FRAME_HZ: u32 = 30;
/// Six seconds, which is the length of [`Audio::tune`](crate::audio::Audio::tune).
const LOOP_FRAMES: usize = 180;
const INK: [u8; 3] = [255, 246, 224];
/// The share of the landscape's light that is left in the text's shadow.
const SHADOW: f32 = 0.2;

impl Show {
    /// Shows a line of text over a moving sunset, at 30 frames a second. It is drawn for
    /// [`Palette::TrueColor`](glowcast_spec::sign::Palette::TrueColor), and a font a third as tall
    /// as the panel leaves the sun in view.
    ///
    /// It loops in six seconds, or in as many times that as the text needs to scroll past. It has
    /// its own colors and speed, and ignores the stage's.
    pub fn scene(stage: &Stage, font: &Font, text: &str) -> Result<Self, ShowError> {
        stage.check()?;
        let Stage { width, height, .. } = *stage;
        let line = text::set(stage, height * 7 / 16, font, text)?;
        // Whole pixels a frame keep the letters sharp, and their motion even.
        let (step, left, count) = match width.checked_sub(line.width()) {
            Some(spare) => (0, spare / 2, LOOP_FRAMES),
            None => {
                let step = (height / 32).max(1);
                let count = (line.width() + height / 2).div_ceil(step);
                (step, width / 12, count.next_multiple_of(LOOP_FRAMES))
            }
        };
        if count.saturating_mul(width * height) > MAX_SHOW_PIXELS {
            return Err(ShowError::SceneTooLong);
        }
        let period = (step * count).max(width);
        let top = (height * 7 / 32).saturating_sub(line.height() / 2);
        let ink: Vec<_> = line.ink().map(|(x, y, share)| (left + x, top + y, share)).collect();

        let start = |index: usize| Duration::from_secs(index as u64) / FRAME_HZ;
        let frames = (0..count).map(|index| {
            let mut covered = vec![0.0; width * height];
            for &(x, y, share) in &ink {
                let x = (x + period - index * step) % period;
                if x < width && y < height {
                    covered[y * width + x] = share;
                }
            }
            let phase = (index % LOOP_FRAMES) as f32 / LOOP_FRAMES as f32;
            (compose(stage, phase, &covered), start(index + 1) - start(index))
        });
        let cut = (line.height() > height).then(|| text::cut(line.height(), "tall", height));
        Ok(Self::new(stage, frames.collect(), 0.0, line.warning().into_iter().chain(cut).collect()))
    }
}

/// Draws the text over the landscape, with a shadow below it and to its right.
fn compose(stage: &Stage, phase: f32, covered: &[f32]) -> Frame {
    let Stage { width, height, .. } = *stage;
    let sunset = Sunset::new(width, height, phase);
    Frame::from_fn(width, height, |x, y| {
        let ink = |left, up| {
            if x >= left && y >= up { covered[(y - up) * width + x - left] } else { 0.0 }
        };
        let shaded = ink(0, 1).max(ink(1, 1));
        let behind = sunset.light(x, y).map(|light| light * (SHADOW * shaded + (1.0 - shaded)));
        stage.shown(match ink(0, 0) {
            0.0 => behind.map(Frame::to_srgb),
            share => text::blend(INK, behind, share),
        })
    })
}
