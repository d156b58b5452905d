//! Feeds a show and a sound to a link.

use std::time::Duration;

use glowcast_spec::sign::Picture;
use glowcast_spec::sign::tuning::AUDIO_FIFO_BITS;

use super::link::FRAME_SAMPLES;
use super::{Link, LinkError, Show};
use crate::audio::{Audio, AudioError};

/// How often a show is asked for its picture: a 200th of a second, finer than anyone sees.
const PICTURE_INTERVAL: Duration = Duration::from_millis(5);
/// The board's audio queue.
const QUEUE_SAMPLES: usize = 1 << AUDIO_FIFO_BITS;
/// The queue fills in under 70 frames even beside a flood of pictures, unless the line is too slow.
const LONGEST_LEAD_IN_FRAMES: usize = 96;

/// Why streaming stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// The sound could not be read.
    #[error(transparent)]
    Audio(#[from] AudioError),
    /// The board could not be talked to.
    #[error(transparent)]
    Link(#[from] LinkError),
    /// The show was made for another panel.
    #[error("the picture is {0}x{1}, and the board's panel is another size")]
    Size(usize, usize),
}

/// Keeps a sign supplied with a sound and with the pictures of a show, as time passes.
pub struct Streamer {
    link: Link,
    audio: Audio,
    audio_ended: bool,
    /// How many more frames of silence may go before the sound.
    lead_in: usize,
    show: Option<Show>,
    /// When the show began.
    show_start: Option<Duration>,
    next_look: Duration,
    /// The last picture queued, and in which connection.
    shown: Option<(Picture, u64)>,
}

impl Streamer {
    /// With no `show`, the sign keeps the picture that it has.
    pub fn new(link: Link, show: Option<Show>, audio: Audio) -> Self {
        Self {
            link,
            audio,
            audio_ended: false,
            lead_in: 0,
            show,
            show_start: None,
            next_look: Duration::ZERO,
            shown: None,
        }
    }

    /// Starts another show, from its beginning.
    pub fn set_show(&mut self, show: Show) {
        (self.show, self.show_start) = (Some(show), None);
    }

    /// Starts another sound, once silence has filled the board's queue. That delays it by some tens
    /// of milliseconds, and its first sample is then as safe from a late frame as any other.
    pub fn set_audio(&mut self, audio: Audio) {
        (self.audio, self.audio_ended, self.lead_in) = (audio, false, LONGEST_LEAD_IN_FRAMES);
    }

    /// Whether the show's first picture is on its way, if there is a show.
    pub fn show_has_begun(&self) -> bool {
        self.show.is_none() || self.show_start.is_some()
    }

    /// Whether the sound has been played, and the board has a picture that will not change.
    pub fn is_done(&self) -> bool {
        let Some(board) = self.link.board() else { return false };
        let played = self.audio_ended && self.link.audio_room() >= QUEUE_SAMPLES;
        let sent = self.shown.as_ref().is_some_and(|(_, to)| *to == self.link.connections());
        let settled = self.show.as_ref().is_none_or(|show| sent && show.cycle().is_none());
        self.link.is_idle() && (played || !board.plays_audio()) && settled && self.show_has_begun()
    }

    /// The connection.
    pub fn link(&self) -> &Link {
        &self.link
    }

    /// The sound, for its warnings.
    pub fn audio(&self) -> &Audio {
        &self.audio
    }

    /// Whether the whole sound has been read. A board that plays no audio reads none of it.
    pub fn audio_ended(&self) -> bool {
        self.audio_ended
    }

    /// Takes bytes from the line.
    ///
    /// # Errors
    /// See [`Link::receive`].
    pub fn receive(&mut self, bytes: &[u8]) -> Result<(), StreamError> {
        Ok(self.link.receive(bytes)?)
    }

    /// The next frame to put on the line, if any. `now` counts from any fixed moment.
    ///
    /// # Errors
    /// See [`StreamError`].
    pub fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, StreamError> {
        if let Some(board) = self.link.board() {
            if board.plays_audio() && !self.audio_ended && self.link.wants_audio() {
                self.queue_audio()?;
            }
            if now >= self.next_look && self.link.wants_picture() {
                self.next_look = now + PICTURE_INTERVAL;
                self.queue_picture(now)?;
            }
        }
        Ok(self.link.transmit(now)?)
    }

    fn queue_audio(&mut self) -> Result<(), AudioError> {
        let mut samples = [0; FRAME_SAMPLES];
        if self.lead_in > 0 && self.link.audio_room() >= samples.len() {
            self.lead_in -= 1;
            // Each frame ends a stream of its own, since a gap in silence is no underrun.
            self.link.play(&samples, true);
            return Ok(());
        }
        let count = self.audio.read(&mut samples)?;
        (self.audio_ended, self.lead_in) = (count < samples.len(), 0);
        self.link.play(&samples[..count], self.audio_ended);
        Ok(())
    }

    fn queue_picture(&mut self, now: Duration) -> Result<(), StreamError> {
        let Some(show) = &self.show else { return Ok(()) };
        let picture = show.picture_at(now.saturating_sub(*self.show_start.get_or_insert(now)));
        let current = (picture, self.link.connections());
        if self.shown.as_ref() != Some(&current) && !self.link.show(&current.0) {
            return Err(StreamError::Size(current.0.width(), current.0.height()));
        }
        self.shown = Some(current);
        Ok(())
    }
}
