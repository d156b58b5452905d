//! Feeds a show and a sound to a link.

use std::time::Duration;

use glowcast_spec::ParamError;
use glowcast_spec::sign::{Arrangement, ColorOrder, Frame, SAMPLE_HZ, SignParams, plan};

use super::link::FRAME_SAMPLES;
use super::sound_clock::SoundClock;
use super::{Link, LinkError, Show};
use crate::audio::{Audio, AudioError};

/// How often a show is asked for its picture: a 200th of a second, finer than anyone sees.
const PICTURE_INTERVAL: Duration = Duration::from_millis(5);
/// The queue fills in under 70 frames even beside a flood of pictures, unless the line is too slow.
const LONGEST_LEAD_IN: usize = 96 * FRAME_SAMPLES;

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

/// A show and its sound, and how far they have got.
#[derive(Debug)]
pub struct Playback {
    show: Option<Show>,
    audio: Audio,
    reached: Duration,
    samples_read: u64,
}

impl Playback {
    /// Both at their beginning.
    pub fn new(show: Option<Show>, audio: Audio) -> Self {
        Self { show, audio, reached: Duration::ZERO, samples_read: 0 }
    }
}

/// How a show is asked for its frame.
type Look = fn(&Show, Duration) -> Frame;

/// Keeps a sign supplied with a sound and with the pictures of a show, as time passes.
pub struct Streamer {
    link: Link,
    audio: Audio,
    audio_ended: bool,
    samples_read: u64,
    /// How many more samples of silence may go before the sound.
    lead_in: usize,
    show: Option<Show>,
    cover: Option<Frame>,
    /// When the show began or was taken up again, and how far it had got by then.
    show_start: Option<Duration>,
    show_offset: Duration,
    /// How far the show has got, and whether that is its end.
    show_time: Duration,
    show_ended: bool,
    sound_clock: SoundClock,
    next_look: Duration,
    /// How long the last picture took to reach the panel.
    picture_delay: Duration,
    /// The last picture queued, and in which connection.
    shown: Option<(Frame, u64)>,
}

impl Streamer {
    /// With no `show`, the sign keeps the picture that it has.
    pub fn new(link: Link, show: Option<Show>, audio: Audio) -> Self {
        Self {
            link,
            audio,
            audio_ended: false,
            samples_read: 0,
            lead_in: 0,
            show,
            cover: None,
            show_start: None,
            show_offset: Duration::ZERO,
            show_time: Duration::ZERO,
            show_ended: false,
            sound_clock: SoundClock::default(),
            next_look: Duration::ZERO,
            picture_delay: Duration::ZERO,
            shown: None,
        }
    }

    /// Starts another show, from its beginning.
    pub fn set_show(&mut self, show: Show) {
        self.take_up(Some(show), Duration::ZERO);
    }

    fn take_up(&mut self, show: Option<Show>, reached: Duration) {
        (self.show, self.show_start, self.show_ended) = (show, None, false);
        (self.show_offset, self.show_time) = (reached, reached);
    }

    /// Goes on with `next`, and gives back what was playing, so that it can go on later.
    pub fn swap(&mut self, next: Playback) -> Playback {
        // What has been read of the sound is queued, and will be heard.
        let has_sound = !self.audio_ended && self.samples_read > 0;
        let reached = match self.show.as_ref().is_some_and(Show::is_video) && has_sound {
            true => Duration::from_secs(self.samples_read) / SAMPLE_HZ,
            false => self.show_time,
        };
        let (show, audio) =
            (self.show.take(), std::mem::replace(&mut self.audio, Audio::silence()));
        let before = Playback { show, audio, reached, samples_read: self.samples_read };
        self.take_up(next.show, next.reached);
        self.set_audio(next.audio);
        self.samples_read = next.samples_read;
        if self.audio.duration() == Some(Duration::ZERO) {
            // It would only keep the picture waiting.
            self.lead_in = 0;
        }
        before
    }

    /// Shows a frame in place of the show, which goes on unseen until `None` is given.
    pub fn cover(&mut self, frame: Option<Frame>) {
        self.cover = frame;
    }

    /// The last picture that was queued for the sign.
    pub fn picture(&self) -> Option<&Frame> {
        self.shown.as_ref().map(|(frame, _)| frame)
    }

    /// Whether the show has come to a picture that will not change.
    pub fn show_ended(&self) -> bool {
        self.show_ended
    }

    /// See [`Link::set_brightness`].
    pub fn set_brightness(&mut self, percent: u8) {
        self.link.set_brightness(percent);
    }

    /// See [`Link::try_panels`]. The show must then be one of their size.
    ///
    /// # Errors
    /// If such panels need other gateware.
    pub fn try_panels(
        &mut self,
        panels: Arrangement,
        colors: ColorOrder,
    ) -> Result<(), ParamError> {
        self.shown = None;
        self.link.try_panels(panels, colors)
    }

    /// Starts another sound, once silence has filled the board's queue. That delays it by some tens
    /// of milliseconds, and its first sample is then as safe from a late frame as any other.
    pub fn set_audio(&mut self, audio: Audio) {
        (self.audio, self.audio_ended, self.lead_in) = (audio, false, LONGEST_LEAD_IN);
        (self.sound_clock, self.samples_read) = (SoundClock::default(), 0);
    }

    /// Whether the show's first picture is on its way, if there is a show.
    pub fn show_has_begun(&self) -> bool {
        self.show.is_none() || self.show_start.is_some()
    }

    /// Whether the sound has been played, and the board has a picture that will not change.
    pub fn is_done(&self) -> bool {
        let Some(board) = self.link.board() else { return false };
        let played = self.audio_ended && self.link.samples_queued().1 == 0;
        let sent = self.shown.as_ref().is_some_and(|(_, to)| *to == self.link.connections());
        let settled = self.show.is_none() || (sent && self.show_ended);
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
        self.transmit_by(Show::frame_at, now)
    }

    /// The same where time does not wait: a picture that is late from its decoder is left out.
    ///
    /// # Errors
    /// See [`StreamError`].
    pub fn transmit_live(&mut self, now: Duration) -> Result<Option<Vec<u8>>, StreamError> {
        self.transmit_by(Show::ready_frame_at, now)
    }

    fn transmit_by(&mut self, look: Look, now: Duration) -> Result<Option<Vec<u8>>, StreamError> {
        if let Some(board) = self.link.board() {
            if board.plays_audio() && !self.audio_ended && self.link.wants_audio() {
                self.queue_audio()?;
            }
            match self.link.samples_queued() {
                (queued, waiting) if waiting > 0 && board.plays_audio() => {
                    self.sound_clock.note(queued.saturating_sub(waiting as u64), now);
                }
                _ if self.audio_ended || !board.plays_audio() => self.sound_clock.run_free(now),
                _ => {}
            }
            if now >= self.next_look && self.link.wants_picture() {
                self.next_look = now + PICTURE_INTERVAL;
                self.queue_picture(&board, look, now)?;
            }
        }
        Ok(self.link.transmit(now)?)
    }

    fn queue_audio(&mut self) -> Result<(), AudioError> {
        let samples = &mut [0; FRAME_SAMPLES][..self.link.frame_samples()];
        if self.lead_in > 0 && self.link.audio_room() >= samples.len() {
            self.lead_in = self.lead_in.saturating_sub(samples.len());
            // Each frame ends a stream of its own, since a gap in silence is no underrun.
            self.link.play(samples, true);
            return Ok(());
        }
        self.sound_clock.first_sample.get_or_insert(self.link.samples_queued().0);
        let count = self.audio.read(samples)?;
        (self.audio_ended, self.lead_in) = (count < samples.len(), 0);
        self.samples_read += count as u64;
        self.link.play(&samples[..count], self.audio_ended);
        Ok(())
    }

    fn queue_picture(
        &mut self,
        board: &SignParams,
        look: Look,
        now: Duration,
    ) -> Result<(), StreamError> {
        let frame = self.show.as_ref().map(|show| {
            let elapsed = now.saturating_sub(*self.show_start.get_or_insert(now));
            let time = if show.is_video() {
                self.sound_clock.at(now + self.picture_delay)
            } else {
                elapsed
            };
            self.show_time = self.show_time.max(self.show_offset + time);
            let frame = look(show, self.show_time);
            self.show_ended = show.has_ended(self.show_time);
            frame
        });
        let Some(frame) = self.cover.clone().or(frame) else { return Ok(()) };
        let current = (frame, self.link.connections());
        if self.shown.as_ref() == Some(&current) {
            return Ok(());
        }
        if !self.link.show_frame(&current.0) {
            return Err(StreamError::Size(current.0.width(), current.0.height()));
        }
        // Pictures that came faster than the sign takes them would pile up in its queue.
        self.next_look = self.next_look.max(now + plan::round(board) * 9 / 8);
        self.picture_delay =
            self.link.picture_delay() + (plan::round(board) + PICTURE_INTERVAL) / 2;
        self.shown = Some(current);
        Ok(())
    }
}
