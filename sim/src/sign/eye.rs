//! Adds up a panel's flashes into frames of video, each LED as bright as it is lit for long.

use glowcast_spec::sign::{Frame, LIT_SHARE};
use glowcast_spec::time::{MILLISECOND, Picos};

use super::flashes::{FLAT, Flashes, HANN};
use super::line::Shape;

/// A picture that lasts less than this may be a single scan, whose rows must all weigh the same.
const SHORTEST_TAPERED: Picos = 10 * MILLISECOND;

/// How often a frame begins, and for how long it takes in light.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shutter {
    step: Picos,
    window: Picos,
}

impl Shutter {
    /// The picture meter's window, so that a frame shows the flicker that it measures.
    pub const SCANS: Self = Self { step: 20 * MILLISECOND, window: 25 * MILLISECOND };
    /// Bit planes repeat as slowly as every 11 ms, of which this window leaves a ripple under 2%.
    pub const PLANES: Self = Self { step: 30 * MILLISECOND, window: 44 * MILLISECOND };
}

#[derive(Clone, Debug)]
pub(super) struct Eye {
    pub shutter: Shutter,
    /// Those that the next frame may need.
    pub flashes: Flashes,
    /// When the next frame begins, and whether it is the first of its picture.
    next: Picos,
    is_first: bool,
    known_until: Picos,
    last: Option<Frame>,
    pub frames: Vec<(Picos, Frame)>,
}

impl Eye {
    pub fn new(shape: Shape, shutter: Shutter, now: Picos) -> Self {
        Self {
            shutter,
            flashes: Flashes::new(shape),
            next: now,
            is_first: true,
            known_until: now,
            last: None,
            frames: Vec::new(),
        }
    }

    /// It has every flash and every cut before `now`.
    #[inline]
    pub fn advance(&mut self, now: Picos) {
        self.known_until = self.known_until.max(now);
        while self.next + self.shutter.window <= now {
            self.keep(self.expose(self.next + self.shutter.window));
            (self.next, self.is_first) = (self.next + self.shutter.step, false);
            self.flashes.forget_before(self.next);
        }
    }

    /// A new picture begins. An eye follows what moves, so no frame blurs it with the one before.
    pub fn cut(&mut self, at: Picos) {
        self.advance(at);
        if at > self.next {
            if self.is_first || at - self.next >= self.shutter.step {
                self.keep(self.expose(at));
            }
            self.next = at;
            self.flashes.forget_before(at);
        }
        self.is_first = true;
    }

    /// The latest picture as far as it has been seen, if it has no frame yet.
    pub fn glimpse(&self) -> Option<(Picos, Frame)> {
        let is_new = self.is_first && self.known_until > self.next;
        is_new.then(|| (self.next, self.expose(self.known_until)))
    }

    fn expose(&self, until: Picos) -> Frame {
        let window = if until - self.next < SHORTEST_TAPERED { FLAT } else { HANN };
        let light = self.flashes.expose(self.next..until, window);
        let (columns, rows) = self.flashes.shape.size;
        let srgb = |share| if share == 0.0 { 0 } else { Frame::to_srgb(share / LIT_SHARE as f32) };
        Frame::from_fn(columns, rows, |x, y| light[y * columns + x].map(srgb))
    }

    fn keep(&mut self, frame: Frame) {
        if self.last.as_ref() != Some(&frame) {
            self.frames.push((self.next, frame.clone()));
            self.last = Some(frame);
        }
    }
}
