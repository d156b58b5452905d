//! What the panel shows at each moment.

use std::sync::Arc;
use std::time::Duration;

use glowcast_spec::sign::{Frame, Palette, Picture};

use super::strips::Strips;
use super::video::Player;
use super::{Stage, light};

/// Pictures over time: still, scrolling, animated, or both. A show loops forever, unless it is
/// a [video](Self::video).
///
/// ```
/// use std::time::Duration;
/// use glowcast_host::{font::Font, sign::{Show, Stage}};
/// use glowcast_spec::sign::{Color, Palette};
///
/// let stage = Stage::new(9, 5, Palette::RedGreen).color(Color::Red);
/// let show = Show::text(&stage, &Font::built_in(5), "HI")?;
/// assert_eq!(
///     show.picture_at(Duration::ZERO).letters(),
///     [".R.R.RRR.",
///      ".R.R..R..",
///      ".RRR..R..",
///      ".R.R..R..",
///      ".R.R.RRR."]
/// );
/// # Ok::<(), glowcast_host::sign::ShowError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Show {
    pub(super) source: Source,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    Strips(Strips),
    Video(Arc<Player>),
}

impl Show {
    /// Shows one picture, as it is.
    pub fn still(picture: Picture) -> Self {
        Self::still_frame(Frame::from(&picture))
    }

    /// Shows one frame of true color, as it is.
    pub fn still_frame(frame: Frame) -> Self {
        let strips = Strips::new(frame.width(), vec![(frame, Duration::ZERO)], 0.0);
        Self { source: Source::Strips(strips), warnings: Vec::new() }
    }

    /// Takes each strip with the time for which it is shown.
    pub(super) fn new(
        stage: &Stage,
        mut frames: Vec<(Frame, Duration)>,
        pixels_per_s: f64,
        mut warnings: Vec<String>,
    ) -> Self {
        if pixels_per_s != 0.0 {
            light::close_gaps(&mut frames, stage.width);
        }
        warnings.extend(light::warning(stage, frames.iter().map(|(strip, _)| strip)));
        Self { source: Source::Strips(Strips::new(stage.width, frames, pixels_per_s)), warnings }
    }

    /// The frame at time `t` after the start. Unless the stage has [`Palette::TrueColor`], each
    /// channel is 0 or 255.
    ///
    /// A video waits for its decoder, and never goes back: an earlier `t` gives the latest frame
    /// again.
    pub fn frame_at(&self, t: Duration) -> Frame {
        match &self.source {
            Source::Strips(strips) => strips.frame_at(t),
            Source::Video(player) => player.frame_at(t),
        }
    }

    /// Like [`frame_at`](Self::frame_at), but never waits: a video whose decoder is behind gives
    /// the newest frame that it has.
    pub fn ready_frame_at(&self, t: Duration) -> Frame {
        match &self.source {
            Source::Strips(strips) => strips.frame_at(t),
            Source::Video(player) => player.ready_frame_at(t),
        }
    }

    /// The [frame](Self::frame_at) at time `t`, with each LED on if its channel is at least half.
    pub fn picture_at(&self, t: Duration) -> Picture {
        let frame = self.frame_at(t);
        Picture::from_fn(frame.width(), frame.height(), |column, row| {
            Palette::Rgb.nearest(frame.row(row)[column])
        })
    }

    /// The length of one loop, or `None` if nothing moves.
    ///
    /// An animation that also scrolls has two loops, and this is the longer. For a video it is the
    /// length that the file claims, or `None` if it claims none.
    pub fn cycle(&self) -> Option<Duration> {
        match &self.source {
            Source::Strips(strips) => strips.cycle(),
            Source::Video(player) => player.length(),
        }
    }

    pub(super) fn is_video(&self) -> bool {
        matches!(self.source, Source::Video(_))
    }

    /// Whether the frame stays as it is from `t` on: always for a still, and never for a loop.
    ///
    /// A video finds its end only when it is asked for a frame from beyond it. So once this is
    /// true, its last frame has been handed out.
    pub fn has_ended(&self, t: Duration) -> bool {
        match &self.source {
            Source::Strips(strips) => strips.cycle().is_none(),
            Source::Video(player) => player.has_ended(t),
        }
    }

    /// What the user should know: missing characters, cut text, lost colors and too little light
    /// for sound.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What has gone wrong in a video so far: damage, a slow decoder and too little light for
    /// sound. Other shows have all their [`warnings`](Self::warnings) from the start.
    pub fn playback_warnings(&self) -> Vec<String> {
        match &self.source {
            Source::Strips(_) => Vec::new(),
            Source::Video(player) => player.warnings(),
        }
    }
}
