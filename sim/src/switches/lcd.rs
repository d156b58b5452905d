//! A directly driven LCD.

use glowcast_spec::pins::Pin;
use glowcast_spec::switches::digits::{SEGMENTS, text_of};
use glowcast_spec::time::{MILLISECOND, Picos};

use crate::Violation;
use crate::engine::Change;

/// Time constants for 10 to 90% in 31 ms and 48 ms: the patent's "few hundredths of a second".
const TURN_ON: Picos = 14 * MILLISECOND;
const TURN_OFF: Picos = 22 * MILLISECOND;
/// Two half-waves of one sign in a row are no longer AC.
const MOST_DC: Picos = 10 * MILLISECOND;

#[derive(Clone, Copy, Debug, Default)]
struct Segment {
    contrast: f64,
    net_dc: i64,
}

/// Each segment darkens, with a lag, while its conductor differs from the backplane.
#[derive(Clone, Debug)]
pub struct Lcd {
    conductors: Pin,
    backplane: Pin,
    levels: (u64, bool),
    now: Picos,
    segments: Vec<Segment>,
}

impl Lcd {
    /// A clear LCD with a segment on each of the first `segments` wires of `conductors`.
    pub fn new(conductors: Pin, backplane: Pin, segments: u32) -> Self {
        let segments = vec![Segment::default(); segments as usize];
        Self { conductors, backplane, levels: (0, false), now: 0, segments }
    }

    /// Sees the outputs change.
    ///
    /// # Errors
    /// If DC has built up on a segment.
    #[inline]
    pub fn see(&mut self, change: Change) -> Result<(), Violation> {
        let levels = (self.conductors.get(change.levels), self.backplane.is_high(change.levels));
        if levels != self.levels {
            self.wait(change.at)?;
            self.levels = levels;
        }
        Ok(())
    }

    /// Lets time pass up to `until`.
    ///
    /// # Errors
    /// If DC has built up on a segment.
    pub fn wait(&mut self, until: Picos) -> Result<(), Violation> {
        let span = until.saturating_sub(self.now);
        self.now += span;
        let [rise, fall] = [TURN_ON, TURN_OFF].map(|lag| (-(span as f64) / lag as f64).exp());
        let (conductors, backplane) = self.levels;
        for (index, segment) in self.segments.iter_mut().enumerate() {
            let volts = (conductors >> index & 1) as i64 - i64::from(backplane);
            segment.contrast = if volts == 0 {
                segment.contrast * fall
            } else {
                1.0 - (1.0 - segment.contrast) * rise
            };
            segment.net_dc += volts * span as i64;
        }
        let harmed = self.net_dc().any(|dc| dc.unsigned_abs() > MOST_DC);
        Violation::when(harmed, until, "DC has built up on a segment of the LCD")
    }

    /// How dark each segment is, from 0 to 1.
    pub fn contrast(&self) -> impl Iterator<Item = f64> {
        self.segments.iter().map(|segment| segment.contrast)
    }

    /// For each segment, the picoseconds that it has spent positive, less those spent negative.
    pub fn net_dc(&self) -> impl Iterator<Item = i64> {
        self.segments.iter().map(|segment| segment.net_dc)
    }

    /// A bit for each segment that is more dark than clear.
    pub fn dark(&self) -> u64 {
        self.contrast().enumerate().map(|(index, it)| u64::from(it > 0.5) << index).sum()
    }

    /// What its digits read.
    pub fn text(&self) -> String {
        text_of(self.dark(), self.segments.len() as u32 / SEGMENTS)
    }
}
