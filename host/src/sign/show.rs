//! What the panel shows at each moment.

use std::time::Duration;

use glowcast_spec::sign::Picture;

use super::{Stage, light};

/// Pictures over time: still, scrolling, animated, or both. A show loops forever.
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
    /// The panel is a window of this width onto a strip, whose ends are joined.
    width: usize,
    /// The frames of the animation, all of one size. There is at least one.
    strips: Vec<Picture>,
    /// When each strip gives way to the next.
    ends: Vec<Duration>,
    pixels_per_s: f64,
    warnings: Vec<String>,
}

impl Show {
    /// Shows one picture, as it is.
    pub fn still(picture: Picture) -> Self {
        let (width, ends) = (picture.width(), vec![Duration::ZERO]);
        Self { width, strips: vec![picture], ends, pixels_per_s: 0.0, warnings: Vec::new() }
    }

    /// Takes each strip with the time for which it is shown.
    pub(super) fn new(
        stage: &Stage,
        frames: Vec<(Picture, Duration)>,
        pixels_per_s: f64,
        mut warnings: Vec<String>,
    ) -> Self {
        let (strips, mut ends): (Vec<_>, Vec<_>) = frames.into_iter().unzip();
        for at in 1..ends.len() {
            ends[at] = ends[at] + ends[at - 1];
        }
        let width = stage.width;
        let strips = if pixels_per_s == 0.0 { strips } else { light::close_gaps(strips, width) };
        warnings.extend(stage.carrier.and_then(|sign| light::warning(&strips, width, &sign)));
        Self { width, strips, ends, pixels_per_s, warnings }
    }

    /// The picture at time `t` after the start.
    pub fn picture_at(&self, t: Duration) -> Picture {
        let phase = self.animation_cycle().map_or(0, |cycle| t.as_nanos() % cycle.as_nanos());
        let earlier_ends = &self.ends[..self.ends.len() - 1];
        let strip = &self.strips[earlier_ends.partition_point(|end| end.as_nanos() <= phase)];
        // The nanosecond makes up for a `t` rounded down from the moment of a step.
        let steps = ((t.as_secs_f64() + 1e-9) * self.pixels_per_s).trunc();
        let left = steps.rem_euclid(strip.width() as f64) as usize;
        Picture::from_fn(self.width, strip.height(), |column, row| {
            strip.row(row)[(left + column) % strip.width()]
        })
    }

    /// The length of one loop, or `None` if nothing moves.
    ///
    /// An animation that also scrolls has two loops, and this is the longer.
    pub fn cycle(&self) -> Option<Duration> {
        let scroll_s = self.strips[0].width() as f64 / self.pixels_per_s.abs();
        Duration::try_from_secs_f64(scroll_s).ok().max(self.animation_cycle())
    }

    /// What the user should know: missing characters, cut text and too little light for sound.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn animation_cycle(&self) -> Option<Duration> {
        self.ends.last().copied().filter(|_| self.ends.len() > 1)
    }
}
