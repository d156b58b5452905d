//! A loop of frames held in memory, which may also scroll.

use std::time::Duration;

use glowcast_spec::sign::Frame;

#[derive(Clone, Debug)]
pub(super) struct Strips {
    /// The panel is a window of this width onto a strip, whose ends are joined.
    width: usize,
    /// The frames of the animation, all of one size, each with the time when it gives way to the
    /// next. There is at least one.
    strips: Vec<(Frame, Duration)>,
    pixels_per_s: f64,
}

impl Strips {
    /// Takes each strip with the time for which it is shown.
    pub fn new(width: usize, mut strips: Vec<(Frame, Duration)>, pixels_per_s: f64) -> Self {
        let mut end = Duration::ZERO;
        for (_, time) in &mut strips {
            end += *time;
            *time = end;
        }
        Self { width, strips, pixels_per_s }
    }

    pub fn frame_at(&self, t: Duration) -> Frame {
        let phase = self.animation_cycle().map_or(0, |cycle| t.as_nanos() % cycle.as_nanos());
        let earlier = &self.strips[..self.strips.len() - 1];
        let (strip, _) = &self.strips[earlier.partition_point(|(_, end)| end.as_nanos() <= phase)];
        if self.pixels_per_s == 0.0 {
            return strip.clone();
        }
        // The nanosecond makes up for a `t` rounded down from the moment of a step.
        let steps = ((t.as_secs_f64() + 1e-9) * self.pixels_per_s).trunc();
        let left = steps.rem_euclid(strip.width() as f64) as usize;
        Frame::from_fn(self.width, strip.height(), |column, row| {
            strip.row(row)[(left + column) % strip.width()]
        })
    }

    /// The longer of the scroll's loop and the animation's, if there is either.
    pub fn cycle(&self) -> Option<Duration> {
        let scroll_s = self.strips[0].0.width() as f64 / self.pixels_per_s.abs();
        Duration::try_from_secs_f64(scroll_s).ok().max(self.animation_cycle())
    }

    fn animation_cycle(&self) -> Option<Duration> {
        self.strips[1..].last().map(|&(_, end)| end)
    }
}
