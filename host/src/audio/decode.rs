//! What every sound decoder does.

use std::time::Duration;

use super::AudioError;

/// A source of sound at the file's own rate, in the file's own channels.
pub(super) trait Decoder: Send {
    /// The length that the file claims.
    fn duration(&self) -> Option<Duration>;

    /// How many times so far some sound could not be decoded, and was skipped.
    fn damaged_places(&self) -> u64 {
        0
    }

    /// Any other fault that the decoder has met so far.
    fn complaint(&self) -> Option<String> {
        None
    }

    /// Decodes a little more. Not called again after [`Event::End`].
    fn next(&mut self) -> Result<Event, AudioError>;
}

pub(super) enum Event {
    Sound(Block),
    /// A damaged packet was left out.
    Skipped,
    /// No more sound, with the reason if there should have been more.
    End {
        early: Option<String>,
    },
}

impl Event {
    /// The end, which is early if the file promised `more`.
    pub fn end(more: bool) -> Self {
        Self::End { early: more.then(|| "the file is truncated or damaged".into()) }
    }
}

/// Some frames of sound. A frame is one sample of each channel.
pub(super) struct Block {
    pub rate_hz: u32,
    pub layout: Layout,
    /// Frame by frame, with full scale at 1.
    pub levels: Vec<f64>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Layout {
    pub channels: usize,
    /// A bit for each channel's loudspeaker, as in a WAV. It is 0 if the file does not say.
    pub mask: u64,
}

pub(super) fn duration(frames: u64, rate_hz: u32) -> Option<Duration> {
    Duration::try_from_secs_f64(frames as f64 / f64::from(rate_hz)).ok()
}
